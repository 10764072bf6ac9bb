"""The sizes in which work is done.

They set speed and memory, and never a result. Other modules read each number as `tuning.NAME` when
they need it, so that a test can change it.

A point is one element of an array, and a cell is one level of one column at one time. Block, piece
and footprint are in the glossary of docs/development.md.
"""

# ---- Arrays in memory: pointwise functions

# Inputs that are not float64 are cast this many points at a time. A few such buffers fit the L2
# cache.
CAST_BUFFER_POINTS = 1 << 14
# A kernel counts its points with a Fortran integer, so one call stays far below 2**31 points.
MAX_POINTS_PER_KERNEL_CALL = 1 << 24
# Computing fewer points than this takes less time than waking a thread does.
MIN_POINTS_PER_THREAD = 1 << 16
# With more tasks than threads, a fast thread can take over a task from a slow thread.
TASKS_PER_THREAD = 2
# The density kernel for whole levels does the work that depends on pressure once for each level.
# Levels with fewer points than this go to the ordinary kernel.
MIN_POINTS_PER_LEVEL = 64

# ---- Arrays in memory: column functions, which work on a tile of whole columns at a time

# Columns that must be copied are cut into tiles of this size, a few of which fit the CPU's cache.
COPIED_TILE_CELLS = 1 << 15
# However tall the columns are, a tile may hold this many of them.
MIN_TILE_COLUMNS = 64
# A tile that is read in place has no copies to keep in the cache, and is this many times as wide.
UNCOPIED_TILE_FACTOR = 4
# A tile is widened to this many columns at most in order to avoid a copy.
MAX_UNCOPIED_TILE_COLUMNS = 1 << 18
# Joining dask chunks into whole columns enlarges them. Beyond this size they are also narrowed.
MAX_DASK_CHUNK_CELLS = 1 << 24

# ---- Compressed NetCDF files

# pyeos inflates chunks of at least this size itself. The NetCDF library reads smaller ones sooner.
MIN_INFLATED_CHUNK_CELLS = 1 << 13
# Chunks that inflate to this size in all are fetched together, each time a file is opened. The
# limit bounds the memory in which they wait to be inflated.
INFLATED_BATCH_BYTES = 1 << 24

# ---- Blocks of a run

# `validate` aims for blocks of this size.
VALIDATE_BLOCK_CELLS = 1 << 22
# It reads at most this much for such a block, so that the allocator keeps the block's memory for
# the next block.
MAX_VALIDATE_BLOCK_BYTES = 48_000_000
# `pyeos geopotential` aims for blocks of this size.
WRITE_BLOCK_CELLS = 1 << 20
# A lazy Dataset aims for larger blocks, so that the dask graph of a long run is quick to make.
LAZY_BLOCK_CELLS = 1 << 22
# A block is computed in pieces of up to this size: small enough for the CPU's cache, and large
# enough that the time spent in Python is slight beside the time spent in the kernels.
PIECE_CELLS = 3 << 17
# Linear layers keep more arrays, so their pieces are this many times smaller. Otherwise the
# allocator gives each piece's memory back to the system, and page faults add a quarter to the time.
LINEAR_PIECE_DIVISOR = 3
# However tall the columns are, a piece has this many: four times the 208 points that a kernel takes
# at once, which is `max_block` in the Fortran.
MIN_PIECE_COLUMNS = 4 * 208
# A property of the whole run is judged from a few blocks of this size, and not from every cell.
SAMPLE_BLOCK_CELLS = 1 << 17
# To hold whole compressed chunks, a block may exceed those sizes, until it and its results take
# this much. A 1 degree grid with a level in each chunk then needs no shelves of chunks.
MAX_BLOCK_BYTES = 64_000_000
# For a mean state under dask, one task adds up this many blocks, and so fewer sums are sent.
BLOCKS_PER_PARTIAL_SUM = 8
# A column takes this much for its ends, its position, and its terms of means and checks.
BYTES_PER_COLUMN = 100

# ---- Shelves

# Python, its libraries and the blocks under way take this much of each worker's memory. The rest of
# the memory is for shelves.
WORKER_BYTES = 200_000_000
# A worker of a cluster keeps this much of its shelves in memory, and the rest on disk.
SHELF_BYTES_OF_CLUSTER_WORKER = 300_000_000
# Chunks that several blocks need are read in bundles of this size, or one by one if larger.
MIN_BUNDLE_CELLS = 1 << 22
# A variable of up to this size stays inflated for a whole pass, and has no say in its order.
MAX_WHOLE_VARIABLE_BYTES = 50_000_000
# Footprints join a patch for as long as its shelves stay within this size.
SMALL_PATCH_BYTES = 50_000_000
# A lazy Dataset keeps shelves of up to this size in all between computations, so that to compute
# one time after another looks up the atlas only once.
KEPT_SHELF_BYTES = 100_000_000
# Caching the salinity atlas and its mask takes this much for each cell.
ATLAS_BYTES_PER_CELL = 9
# With the places of the layers and their masks, caching takes this much for each cell.
CACHED_BYTES_PER_CELL = ATLAS_BYTES_PER_CELL + 12

# ---- Workers

# A run of fewer cells than this is done by threads, because a process takes 0.5 s to start.
MIN_CELLS_FOR_PROCESSES = 1 << 28
# So is a job whose results take more than this for each cell. Sending them back from a process
# would take longer than threads lose by taking turns in Python.
MAX_PROCESS_RESULT_BYTES_PER_CELL = 4
# Where blocks share chunks, up to this many workers are threads. So few threads seldom wait for
# one another, and processes would each map the same shelves into memory.
MAX_THREADS_SHARING_CHUNKS = 4
