"""The words in which the build writes ``_params.py``: a Param, its getter and its setter."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeVar, Union

from numpy.typing import NDArray
from pyspark.ml.linalg import Vector
from pyspark.ml.param import Param, Params

Numbers = Union[Sequence[float], NDArray[Any], Vector]
#: What an option that may be repeated takes. A mapping stands for NAME=X.
Values = Union[str, float, Iterable[Union[str, float]], Mapping[str, Union[str, float]]]
Indices = Union[Sequence[int], NDArray[Any]]

T = TypeVar("T")
T_contra = TypeVar("T_contra", contravariant=True)
P = TypeVar("P", bound=Params)


class Twin(Param[T]):
    """The twin of the Java Param with the name that this is assigned to."""

    def __init__(self, convert: Callable[[Any], T], doc: str, default: T | None) -> None:
        super().__init__(Params._dummy(), "", doc, convert)
        self.default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name


def twin(convert: Callable[[Any], T], doc: str, default: Any = None) -> Param[T]:
    """Typed as a plain Param, so that it can replace one of MLlib's."""
    return Twin(convert, doc, default)


class _BoundSetter(Protocol[T_contra, P]):  # type: ignore[misc]
    def __call__(self, value: T_contra) -> P: ...


class Setter(Protocol[T_contra]):
    """The type of a method that sets a Param and returns its own estimator."""

    def __get__(self, instance: P, owner: type, /) -> _BoundSetter[T_contra, P]: ...


def accessors(param: Param[T]) -> tuple[Callable[[Params], T], Setter[T]]:
    """The methods ``getName`` and ``setName``."""

    def get(self: Params) -> T:
        value: T = self.getOrDefault(param.name)
        return value

    def set_(self: P, value: T) -> P:
        return self._set(**{param.name: value})

    get.__doc__ = f"Gets a Param. {param.doc}"
    set_.__doc__ = f"Sets a Param. {param.doc}"
    return get, set_
