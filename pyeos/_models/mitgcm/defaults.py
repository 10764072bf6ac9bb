"""MITgcm's defaults for the parameters of `data` that more than one module here reads."""

GRAVITY = 9.81  # [m/s2]
RHO_NIL = 999.8  # The default of both rhoNil and rhoConst [kg/m3]

# The values of integr_GeoPot, which says how the weight of the water is summed.
BY_CELLS = 1  # The finite-volume form
BETWEEN_CENTRES = 2  # The sum runs from each level's centre to the next.
INTEGR_GEOPOT = BETWEEN_CENTRES
