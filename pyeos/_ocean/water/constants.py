"""Physical constants, and the limits within which any real ocean lies."""

PA_PER_DBAR = 1e4
ATMOSPHERE = 10.1325  # One standard atmosphere [dbar]
MEAN_GRAVITY = 9.7963  # Over the ocean's volume, as TEOS-10 gives it [m/s2]
MEAN_LATITUDE = 33.75  # Where surface gravity equals MEAN_GRAVITY [degrees]
_SURFACE_DENSITY = 1026  # The density of typical surface water [kg/m3]
# The height of surface water that weighs 1 dbar.
METRES_PER_DBAR = PA_PER_DBAR / (_SURFACE_DENSITY * MEAN_GRAVITY)

AIR_PRESSURE_RANGE = 1.5  # The most by which sea-level pressure departs from ATMOSPHERE [dbar]
DEEPEST_FLOOR = 12_000.0  # The deepest trench has about 11,000 [m]
HIGHEST_SURFACE = 100.0  # No sea surface is further above sea level [m]
MAX_HEIGHT_FOR_P_FROM_Z = 5  # `EOS.p_from_z` refuses a greater height, as a mistaken depth [m]

# Tides, the air and sea ice press the top of the water down only a little. Anything that presses it
# further, or weighs more, is an ice shelf.
THINNEST_SHELF = 10.0  # The least draft of an ice shelf [m]
LIGHTEST_SHELF = 10.0  # The least load of an ice shelf [dbar]
DEEPEST_ICE = 4000.0  # The greatest draft of an ice shelf [m]

# The mean density of a column lies between that of a warm lake and that of a trench.
LIGHTEST_COLUMN = 995.0  # [kg/m3]
DENSEST_COLUMN = 1070.0  # [kg/m3]
LEAST_DBAR_PER_METRE = 0.975  # LIGHTEST_COLUMN times gravity
MOST_DBAR_PER_METRE = 1.06  # DENSEST_COLUMN times gravity, rounded up
