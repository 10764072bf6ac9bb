"""The sizes in which work is done. They set speed and memory, and never a point's result."""

# Arrays in memory
CONVERTED_POINTS = 1 << 14  # Cast to float64 at a time: a few such buffers fit the L2 cache
TASK_POINTS = 1 << 24  # In one call of a kernel, far below what a Fortran integer counts
THREAD_POINTS = 1 << 16  # For each thread: fewer take less time than waking it does
TILE_CELLS = 1 << 15  # Of columns that must be copied: a few such tiles fit the cache
TILE_COLUMNS = 1 << 18  # Of columns that need no copy
DASK_CHUNK_CELLS = 1 << 24  # A chunk that is made of whole columns is narrowed beyond this

# Blocks of a run
VALIDATE_BLOCK_CELLS = 1 << 21
VALIDATE_BLOCK_BYTES = 48_000_000  # So that the allocator keeps a block's memory for the next
WRITE_BLOCK_CELLS = 1 << 20
LAZY_BLOCK_CELLS = 1 << 22  # Larger, so that the dask graph of a long run is quick to make
LARGEST_BLOCK_BYTES = 190_000_000  # Of a block that grows to hold whole compressed chunks
PIECE_CELLS = 1 << 18  # Computed at a time: few enough for the cache, enough to hide Python's time
PIECE_COLUMNS = 832  # At least: four times the kernels' own block
SAMPLE_BLOCK_CELLS = 1 << 17  # Of the blocks from which a property of the whole run is judged
STATIC_CACHE_BYTES = 120_000_000  # For what is the same at all times
FOOTPRINT_CACHE_BYTES = 170_000_000  # If one footprint fills it, whose next time needs it all
SUMMED_BLOCKS = 8  # That a worker sums for a mean state, before it sends the sums back
BASELINE_BYTES = 36  # For each cell of a first or mean state: a worker's sums, and their total

# A pass of fewer cells is done by threads, because a process takes most of a second to start.
PROCESS_CELLS = 1 << 28
PROCESS_CELLS_COMPRESSED = 1 << 26  # Threads must take turns to decompress
