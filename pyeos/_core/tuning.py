"""The sizes in which work is done. They set speed and memory, and never a point's result."""

# Arrays in memory
CONVERTED_POINTS = 1 << 14  # Cast to float64 at a time: a few such buffers fit the L2 cache
TASK_POINTS = 1 << 24  # In one call of a kernel, far below what a Fortran integer counts
THREAD_POINTS = 1 << 16  # For each thread: fewer take less time than waking it does
TILE_CELLS = 1 << 15  # Of columns that must be copied: a few such tiles fit the cache
TILE_COLUMNS = 1 << 18  # Of columns that need no copy
DASK_CHUNK_CELLS = 1 << 24  # A chunk that is made of whole columns is narrowed beyond this

# Files
INFLATED_CHUNK_CELLS = 1 << 13  # A smaller chunk is read sooner by the NetCDF library
INFLATED_BYTES = 1 << 24  # Of the chunks that are fetched each time a file is opened

# Blocks of a run
VALIDATE_BLOCK_CELLS = 1 << 21
VALIDATE_BLOCK_BYTES = 48_000_000  # So that the allocator keeps a block's memory for the next
WRITE_BLOCK_CELLS = 1 << 20
LAZY_BLOCK_CELLS = 1 << 22  # Larger, so that the dask graph of a long run is quick to make
PIECE_CELLS = 1 << 18  # Computed at a time: few enough for the cache, enough to hide Python's time
PIECE_COLUMNS = 832  # At least: four times the kernels' own block
SAMPLE_BLOCK_CELLS = 1 << 17  # Of the blocks from which a property of the whole run is judged
SUMMED_BLOCKS = 8  # That a worker sums for a mean state, before it sends the sums back

# Memory
WORKER_GB = 0.3  # For each worker, unless PYEOS_WORKER_GB gives more
OWN_BYTES = 130_000_000  # Of that, what Python, its libraries and a piece take
XARRAY_BYTES = 80_000_000  # And what xarray and dask take, where they are imported
SHARE_BESIDE_LARGE_CHUNKS = 0.87  # Of the rest, for a block that is only a part of its chunks
LARGEST_BLOCK_CELLS = 1 << 30  # Whatever the memory: a Fortran integer must count them
ATLAS_REPEATS = 5  # The salinity atlas takes as long as to decompress the water this often
STATIC_CACHE_BYTES = 100_000_000  # For the footprints on which no worker is busy
ATLAS_BYTES = 12  # For each cell of a footprint: what spares later times the atlas and the masks
LAYER_BYTES = 9  # And what spares them the placing of the layers
DECODING_BYTES = 10  # For each cell that is being decoded: its value, and two masks
COLUMN_BYTES = 100  # For each column: its ends, its position, and its terms of means and checks

# Workers
PROCESS_CELLS = 1 << 28  # Fewer are done by threads, because a process takes 0.5 s to start
PROCESS_RESULT_BYTES = 4  # For each cell. Sending more back takes longer than threads lose
PIPED_BYTES = 8_000_000  # A larger result comes back through a file
FOOTPRINT_BLOCKS = 256  # At most, in a task that is a whole footprint
FOOTPRINT_RESULT_BYTES = 24_000_000  # At most, from such a task
