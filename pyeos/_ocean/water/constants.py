"""Physical constants, and the limits within which any real ocean lies."""

PA_PER_DBAR = 1e4
ATMOSPHERE = 10.1325  # [dbar]
MEAN_GRAVITY = 9.7963  # Over the ocean's volume, as TEOS-10 gives it [m/s2]
MEAN_LATITUDE = 33.75  # Where surface gravity has that value [degrees]
METRES_PER_DBAR = PA_PER_DBAR / (1026 * MEAN_GRAVITY)  # Of surface water

AIR_PRESSURE_RANGE = 1.5  # The most by which sea-level pressure departs from ATMOSPHERE [dbar]
DEEPEST_FLOOR = 12_000.0  # [m]
HIGHEST_SURFACE = 100.0  # [m]
THINNEST_SHELF = 10.0  # Sea ice and tides keep the top of the water above this depth [m]
DEEPEST_ICE = 4000.0  # The draft of any ice shelf is less [m]
LIGHTEST_COLUMN, DENSEST_COLUMN = 995.0, 1070.0  # Mean densities: a warm lake, a trench [kg/m3]
LEAST_DBAR_PER_METRE, MOST_DBAR_PER_METRE = 0.975, 1.06  # Those densities times gravity
