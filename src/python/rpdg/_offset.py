"""What the models with an offset add to MLlib's. Their Java half is ``rpdg.ml.OffsetModel``."""

from __future__ import annotations

from typing import Any

from pyspark.ml.param import Params
from pyspark.ml.param import TypeConverters as As
from pyspark.ml.wrapper import JavaParams

from rpdg._declare import accessors, twin


class OffsetModel(Params):
    """A model of MLlib's that adds a column to each row's margin wherever it predicts.

    Its methods that take one vector, such as ``predict``, have no offset to add, and raise; call
    them on ``withoutOffset()``.
    """

    offsetCol = twin(As.toString, "The column added to each row's margin.")
    getOffsetCol, setOffsetCol = accessors(offsetCol)

    def withoutOffset(self) -> Any:
        """The same model in MLlib's class, which predicts at an offset of 0. Not over Connect."""
        return JavaParams._from_java(self._java_obj.withoutOffset())  # type: ignore[attr-defined]
