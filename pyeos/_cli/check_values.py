"""A few of TEOS-10's published check values (SCOR/IAPSO Working Group 127), for selfcheck."""

from typing import NamedTuple


class Published(NamedTuple):
    """The check values of one function."""

    accepted_error: float  # In the function's units
    values: list[float]  # One for each of the fit's POINTS


# Three points of the check casts of each fit
POINTS = {
    "teos48": {
        "SA": [7.137520672097142, 34.75305849452631, 34.87022996351554],
        "CT": [5.197159567327586, 3.5959682882934763, 1.0149634033235932],
        "p": [30.0, 1314.0, 6131.0],
        "lat": [59.0, 9.5, 11.0],
    },
    "teos75": {
        "SA": [7.137520672097142, 34.75301679940539, 34.893910542287834],
        "CT": [5.197159567327584, 3.5959687778242673, 1.0146108664670916],
        "p": [30.0, 1314.0, 6131.0],
        "lat": [59.0, 9.5, 11.0],
    },
}
VALUES = {
    "teos48": {
        "rho": Published(
            accepted_error=2.95e-10,
            values=[1005.7613973942745, 1033.539095858657, 1054.894544814968],
        ),
        "specvol": Published(
            accepted_error=2.82e-16,
            values=[0.000994271606159074, 0.0009675492722113305, 0.0009479620545155093],
        ),
        "alpha": Published(
            accepted_error=8.27e-15,
            values=[3.711179670018001e-05, 0.00012934147716543224, 0.00021750661605268487],
        ),
        "beta": Published(
            accepted_error=1.84e-15,
            values=[0.0007827709415657533, 0.0007555356987393875, 0.000711653445736798],
        ),
        "sound_speed": Published(
            accepted_error=2.60e-09,
            values=[1435.5180111444329, 1486.2115088635164, 1559.7075103372556],
        ),
        "cabbeling": Published(
            accepted_error=1.63e-16,
            values=[1.3530867678781578e-05, 1.1473980963085263e-05, 8.468613235025464e-06],
        ),
        "thermobaric": Published(
            accepted_error=4.89e-23,
            values=[2.8894831686576005e-12, 2.6470728188661407e-12, 2.39900268344612e-12],
        ),
        "enthalpy": Published(
            accepted_error=2.50e-06,
            values=[21044.67782130568, 27105.32472637543, 62912.27253279601],
        ),
        "internal_energy": Published(
            accepted_error=2.50e-06,
            values=[20645.65176896389, 14293.690359511736, 4696.6667152763475],
        ),
        "z_from_p": Published(
            accepted_error=2.29e-08,
            values=[-29.717427147708854, -1302.4822747848777, -6010.856864735959],
        ),
    },
    "teos75": {
        "rho": Published(
            accepted_error=2.95e-10,
            values=[1005.7612760647894, 1033.5395836760274, 1054.9119401072687],
        ),
        "specvol": Published(
            accepted_error=2.82e-16,
            values=[0.0009942717261025088, 0.000967548815540537, 0.0009479464228059786],
        ),
        "alpha": Published(
            accepted_error=8.25e-15,
            values=[3.707373207770412e-05, 0.00012941408793682387, 0.00021751712628776694],
        ),
        "beta": Published(
            accepted_error=1.84e-15,
            values=[0.0007825591133270074, 0.0007554362413918887, 0.000711680646740574],
        ),
        "sound_speed": Published(
            accepted_error=2.59e-09,
            values=[1435.6494527474838, 1486.1677879747294, 1559.7710704904025],
        ),
        "cabbeling": Published(
            accepted_error=1.59e-16,
            values=[1.3520436453061547e-05, 1.1482221985401052e-05, 8.454387893415375e-06],
        ),
        "thermobaric": Published(
            accepted_error=4.99e-23,
            values=[2.882362458871196e-12, 2.6483764006881694e-12, 2.391871272977057e-12],
        ),
        "enthalpy": Published(
            accepted_error=2.50e-06,
            values=[21044.67785331182, 27105.323916038098, 62909.80707740312],
        ),
        "internal_energy": Published(
            accepted_error=2.50e-06,
            values=[20645.65175283373, 14293.695596100797, 4695.16122387776],
        ),
        "z_from_p": Published(
            accepted_error=2.29e-08,
            values=[-29.717427874916286, -1302.4818192194016, -6010.854959777581],
        ),
    },
}
