"""The pointwise functions of the Fortran library: their arguments, units and kernels."""

from dataclasses import dataclass

# The comment that stands beside each argument's declaration
ARGUMENTS = {
    "sa": "Absolute Salinity [g/kg]",
    "ct": "Conservative Temperature [degC]",
    "ct_multiple": "A colder root, if there is one [degC]",
    "pt": "Potential temperature at 0 dbar [degC]",
    "t": "In-situ temperature [degC]",
    "sp": "Practical Salinity",
    "sr": "Reference Salinity [g/kg]",
    "saturation_fraction": "Dissolved air, from 0 for none to 1",
    "p": "Sea pressure [dbar]",
    "p_shallow": "Sea pressure above [dbar]",
    "p_deep": "Sea pressure below [dbar]",
    "sa_shallow": "Absolute Salinity above [g/kg]",
    "sa_deep": "Absolute Salinity below [g/kg]",
    "ct_shallow": "Conservative Temperature above [degC]",
    "ct_deep": "Conservative Temperature below [degC]",
    "p_top": "Sea pressure at the layer's top [dbar]",
    "p_bottom": "Sea pressure at the layer's bottom [dbar]",
    "sa_top": "Absolute Salinity at the layer's top [g/kg]",
    "sa_bottom": "Absolute Salinity at the layer's bottom [g/kg]",
    "ct_top": "Conservative Temperature at the layer's top [degC]",
    "ct_bottom": "Conservative Temperature at the layer's bottom [degC]",
    "v_ref": "A specific volume to subtract [m3/kg]",
    "rho_ref": "A density to subtract [kg/m3]",
    "anomaly": "In the units of the reference",
    "mean": "Of the anomaly, over pressure",
    "moment": "The mean of x times the anomaly; x is 0 to 1, down",
    "z": "Height, positive up [m]",
    "lat": "Latitude [degrees north]",
    "phi": "Geopotential [m2/s2]",
    "dyn_height": "Dynamic height from p = 0; 0 if absent [m2/s2]",
    "surface_geopotential": "At p = 0; 0 if absent [m2/s2]",
    "constant_gravity": "Whether g is the same at every depth",
    "v": "Specific volume [m3/kg]",
    "rho": "In-situ density [kg/m3]",
    "alpha": "Thermal expansion [1/K]",
    "beta": "Saline contraction [kg/g]",
    "ratio": "alpha/beta [g/(kg K)]",
    "delta": "v less that of the Standard Ocean [m3/kg]",
    "sigma": "Potential density less 1000 [kg/m3]",
    "v_sa": "[m3/g]",
    "v_ct": "[m3/(kg K)]",
    "v_p": "[m3/(kg Pa)]",
    "v_sa_sa": "[m3 kg/g2]",
    "v_sa_ct": "[m3/(g K)]",
    "v_ct_ct": "[m3/(kg K2)]",
    "v_sa_p": "[m3/(g Pa)]",
    "v_ct_p": "[m3/(kg K Pa)]",
    "rho_sa": "[kg2/(m3 g)]",
    "rho_ct": "[kg/(m3 K)]",
    "rho_p": "[kg/(m3 Pa)]",
    "rho_sa_sa": "[kg3/(m3 g2)]",
    "rho_sa_ct": "[kg2/(m3 g K)]",
    "rho_ct_ct": "[kg/(m3 K2)]",
    "rho_sa_p": "[kg2/(m3 g Pa)]",
    "rho_ct_p": "[kg/(m3 K Pa)]",
    "c": "Sound speed [m/s]",
    "kappa": "Isentropic compressibility [1/Pa]",
    "cabbeling": "Cabbeling coefficient [1/K2]",
    "thermobaric": "Thermobaric coefficient [1/(K Pa)]",
    "h": "[J/kg]",
    "dh": "h(p_deep) - h(p_shallow) [J/kg]",
    "h_sa": "[J/g]",
    "h_ct": "[J/(kg K)]",
    "h_sa_sa": "[J kg/g2]",
    "h_sa_ct": "[J/(g K)]",
    "h_ct_ct": "[J/(kg K2)]",
    "u": "[J/kg]",
    "m": "[m2/s2]",
    "g": "[m/s2]",
    "n2": "[1/s2]",
    "p_mid": "The mean of the two pressures [dbar]",
}
MAX_NAME_LENGTH = 31  # Fortran 95 allows no longer name.


@dataclass(frozen=True)
class Function:
    """One function. Lists of names are separated by blanks."""

    name: str
    doc: str
    outputs: str
    inputs: str = "sa ct p"
    optional: str = ""  # Arrays that are zero if absent
    switch: str = ""  # An optional logical
    kernel_argument: str = ""  # A further argument to the kernel
    module: str = "pyeos_properties"  # The module that holds the kernel
    kernel: str = ""  # The kernel's name, if it does not follow from `name`
    takes_eos: bool = True
    scalar_inputs: str = ""  # The inputs that are one number even in the array form

    @property
    def kernel_name(self) -> str:
        """The kernel's name."""
        return self.kernel or self.name.removesuffix("_derivatives") + "_block"

    @property
    def array_name(self) -> str:
        """The array routine's name, which is shortened if it would be too long."""
        name = f"eos_{self.name}_array"
        return name if len(name) <= MAX_NAME_LENGTH else name.replace("_derivatives", "")


FIT, HEIGHTS, INVERSES = "pyeos_fit", "pyeos_heights", "pyeos_inverses"
LAYERS = "pyeos_layers"
GEOPOTENTIAL_TERMS = "dyn_height surface_geopotential"
SECOND = "{0}_sa_sa {0}_sa_ct {0}_ct_ct {0}_sa_p {0}_ct_p"

# Each row gives a name, a description, the outputs, and the inputs if they are not sa, ct and p.
FUNCTIONS = [
    Function("specvol", "Specific volume", "v", module=FIT),
    Function("rho", "In-situ density", "rho", module=FIT),
    Function("alpha", "Thermal expansion with respect to CT", "alpha"),
    Function("beta", "Saline contraction at constant CT", "beta"),
    Function("alpha_on_beta", "The ratio of alpha to beta", "ratio"),
    Function("rho_alpha_beta", "Density, expansion and contraction", "rho alpha beta"),
    Function("specvol_alpha_beta", "Specific volume, expansion and contraction", "v alpha beta"),
    Function("specvol_anom_standard", "Specific volume anomaly", "delta"),
    *(
        Function(f"sigma{k}", f"Potential density anomaly at {1000 * k} dbar", "sigma", "sa ct",
                 kernel_argument=f"{1000 * k}.0_wp", kernel="sigma_block")
        for k in range(5)
    ),
    *(
        function
        for name, words, ref in [("specvol", "specific volume", "v_ref"),
                                 ("rho", "density", "rho_ref")]
        for function in [
            Function(f"{name}_anomaly", f"The {words} less a reference", "anomaly",
                     f"sa ct p {ref}", scalar_inputs=ref),
            Function(f"layer_{name}", f"The mean and moment of {words} in a constant layer",
                     "mean moment", f"sa ct p_top p_bottom {ref}", scalar_inputs=ref,
                     module=LAYERS),
            Function(f"linear_layer_{name}", f"The mean and moment of {words} in a linear layer",
                     "mean moment", f"sa_top sa_bottom ct_top ct_bottom p_top p_bottom {ref}",
                     scalar_inputs=ref, module=LAYERS),
        ]
    ),
    Function("specvol_first_derivatives", "First derivatives of v", "v_sa v_ct v_p"),
    Function("specvol_second_derivatives", "Second derivatives of v", SECOND.format("v"),
             module=FIT),
    Function("rho_first_derivatives", "First derivatives of rho", "rho_sa rho_ct rho_p"),
    Function("rho_second_derivatives", "Second derivatives of rho", SECOND.format("rho")),
    Function("sound_speed", "Sound speed", "c"),
    Function("kappa", "Isentropic compressibility", "kappa"),
    Function("cabbeling", "Cabbeling coefficient", "cabbeling"),
    Function("thermobaric", "Thermobaric coefficient", "thermobaric"),
    Function("enthalpy", "Specific enthalpy", "h"),
    Function("dynamic_enthalpy", "Enthalpy less potential enthalpy", "h"),
    Function("enthalpy_diff", "The difference of enthalpy between two pressures", "dh",
             "sa ct p_shallow p_deep", module=FIT),
    Function("enthalpy_first_derivatives", "First derivatives of enthalpy", "h_sa h_ct"),
    Function("enthalpy_second_derivatives", "Second derivatives of enthalpy",
             "h_sa_sa h_sa_ct h_ct_ct", module=FIT),
    Function("internal_energy", "Specific internal energy", "u"),
    Function("specvol_sso_0", "Specific volume of the Standard Ocean", "v", "p", module=FIT,
             kernel="standard_specvol"),
    Function("enthalpy_sso_0", "Enthalpy of the Standard Ocean", "h", "p", module=FIT,
             kernel="standard_enthalpy"),
    Function("sa_from_rho", "SA from density; NaN outside 0 to 50 g/kg", "sa", "rho ct p",
             module=INVERSES),
    Function("ct_from_rho", "CT from density; NaN outside freezing to 40 degC", "ct ct_multiple",
             "rho sa p", module=INVERSES),
    Function("ct_from_enthalpy", "CT from enthalpy; NaN outside 1 K below freezing to 40 degC",
             "ct", "sa h p", module=INVERSES),
    Function("ct_maxdensity", "The CT of maximum density", "ct", "sa p", module=INVERSES),
    Function("montgomery_potential", "Montgomery potential of a layer, from phi at any p in it",
             "m", "sa ct p phi"),
    Function("z_from_p", "Height from sea pressure", "z", "p lat", optional=GEOPOTENTIAL_TERMS,
             switch="constant_gravity", module=HEIGHTS),
    Function("p_from_z", "Sea pressure from height", "p", "z lat", optional=GEOPOTENTIAL_TERMS,
             switch="constant_gravity", module=HEIGHTS),
    Function("interface_height", "Height from geopotential", "z", "phi lat",
             switch="constant_gravity", module=HEIGHTS, takes_eos=False),
    Function("grav", "Gravitational acceleration", "g", "lat p", module=HEIGHTS),
    Function("nsquared", "Squared buoyancy frequency; g is 9.7963 m/s2 if lat is absent",
             "n2 p_mid", "sa_shallow ct_shallow p_shallow sa_deep ct_deep p_deep", optional="lat",
             kernel_argument="present(lat)", module=HEIGHTS),
    *(
        Function(name, doc, outputs, inputs, module="pyeos_water", takes_eos=False)
        for name, doc, outputs, inputs in [
            ("ct_from_pt", "CT from potential temperature", "ct", "sa pt"),
            ("pt_from_ct", "Potential temperature from CT", "pt", "sa ct"),
            ("ct_from_t", "CT from in-situ temperature", "ct", "sa t p"),
            ("t_from_ct", "In-situ temperature from CT", "t", "sa ct p"),
            ("pt0_from_t", "Potential from in-situ temperature", "pt", "sa t p"),
            ("ct_freezing_poly", "The CT of freezing", "ct", "sa p saturation_fraction"),
            ("t_freezing_poly", "In-situ temperature of freezing", "t", "sa p saturation_fraction"),
            ("sr_from_sp", "Reference from Practical Salinity", "sr", "sp"),
            ("sp_from_sr", "Practical from Reference Salinity", "sp", "sr"),
        ]
    ),
]  # fmt: skip

# This function has only an array form, in which p is one number.
RHO_LEVEL = Function("rho_level", "In-situ density at one pressure, with eos_rho's bits", "rho",
                     scalar_inputs="p", module=FIT)  # fmt: skip
