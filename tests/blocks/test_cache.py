"""What the cache of fixed fields keeps when it is full."""

import pickle
from concurrent.futures import ThreadPoolExecutor

from pyeos._blocks.cache import Key, StaticCache


def fill(cache, keys):
    """Keep a value of 10 bytes under each key. Only those of the atlas are costly."""
    for key in keys:
        cache.start(key.footprint)
        cache.keep(key, value=35, size=10, is_costly=key.name == "atlas")


def still_cached(cache, keys):
    return [key for key in keys if cache.get(key)]


def test_a_process_keeps_its_cache_between_blocks():
    pickled, keys = pickle.dumps(StaticCache(room=10)), [Key("atlas", "west")]
    fill(pickle.loads(pickled), keys)
    assert still_cached(pickle.loads(pickled), keys) == keys
    assert still_cached(pickle.loads(pickle.dumps(StaticCache(room=10))), keys) == []


def test_a_footprint_displaces_earlier_footprints():
    keys = [Key("atlas", "west"), Key("atlas", "east"), Key("layers", "east")]
    fill(cache := StaticCache(room=20), keys)
    assert still_cached(cache, keys) == keys[1:]


def test_a_large_footprint_keeps_what_is_costly_and_its_first_pieces():
    keys = [Key(name, "west", column) for column in range(3) for name in ("layers", "atlas")]
    fill(cache := StaticCache(room=40), keys)
    assert still_cached(cache, keys) == [keys[k] for k in (0, 1, 3, 5)]


def test_each_thread_has_room_for_its_own_footprint():
    keys, cache = [Key("atlas", "west"), Key("atlas", "east")], StaticCache(room=10)
    fill(cache, keys[:1])
    with ThreadPoolExecutor(1) as other_thread:
        other_thread.submit(fill, cache, keys[1:]).result()
    assert still_cached(cache, keys) == keys
