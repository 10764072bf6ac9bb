"""A `cached_property` that threads can compute at the same time.

In Python 3.11, `functools.cached_property` holds one lock for all instances of a class. Threads
that work on different blocks of a run would then wait for each other.
"""

import functools
from typing import TYPE_CHECKING, Any

__all__ = ["cached_property"]


class _UnlockedCachedProperty(functools.cached_property[Any]):
    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        value = instance.__dict__[self.attrname] = self.func(instance)
        return value


# A type checker sees the standard decorator, which keeps the type of each property.
if TYPE_CHECKING:
    from functools import cached_property
else:
    cached_property = _UnlockedCachedProperty
