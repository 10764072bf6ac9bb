"""What the cache of fixed fields keeps when it is full."""

import pickle
from concurrent.futures import ThreadPoolExecutor

from pyeos._blocks.cache import Key, StaticCache


def fill(cache, keys):
    for key in keys:
        cache.start(key.footprint)
        cache.keep(key, 35, 10, is_costly=key.name == "atlas")


def kept(cache, keys):
    return [key for key in keys if cache.get(key)]


def test_a_process_keeps_its_cache_between_blocks():
    sent, keys = pickle.dumps(StaticCache(10)), [Key("atlas", "west")]
    fill(pickle.loads(sent), keys)
    assert kept(pickle.loads(sent), keys) == keys
    assert kept(pickle.loads(pickle.dumps(StaticCache(10))), keys) == []


def test_a_footprint_displaces_earlier_ones():
    keys = [Key("atlas", "west"), Key("atlas", "east"), Key("layers", "east")]
    fill(cache := StaticCache(20), keys)
    assert kept(cache, keys) == keys[1:]


def test_a_large_footprint_keeps_what_is_costly_and_its_first_pieces():
    keys = [Key(name, "west", column) for column in range(3) for name in ("layers", "atlas")]
    fill(cache := StaticCache(40), keys)
    assert kept(cache, keys) == [keys[k] for k in (0, 1, 3, 5)]


def test_each_thread_has_room_for_its_own_footprint():
    keys, cache = [Key("atlas", "west"), Key("atlas", "east")], StaticCache(10)
    fill(cache, keys[:1])
    with ThreadPoolExecutor(1) as other:
        other.submit(fill, cache, keys[1:]).result()
    assert kept(cache, keys) == keys
