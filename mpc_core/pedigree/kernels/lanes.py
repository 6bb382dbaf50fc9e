"""Six floats in vector registers. numba vectorises loops, but not straight-line arithmetic like that of peeling."""

from collections.abc import Iterator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

# Four lanes and two: LLVM would break a vector of six into scalars.
_LAYOUT = ir.LiteralStructType([ir.VectorType(ir.DoubleType(), 4), ir.VectorType(ir.DoubleType(), 2)])
_INDEX = ir.IntType(32)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _LAYOUT)


_LANES, _SIX = _LanesType(), types.UniTuple(types.float64, 6)


def _parts(builder: Any, lanes: Any) -> list[Any]:
    return [builder.extract_value(lanes, part) for part in range(2)]


def _addresses(context: Any, builder: Any, array_type: Any, array: Any) -> Iterator[Any]:
    assert array_type == types.float64[::1]
    start = builder.bitcast(context.make_array(array_type)(context, builder, array).data, _LAYOUT.as_pointer())
    return (cgutils.gep_inbounds(builder, start, 0, part) for part in range(2))


def _pack(_typing: Any, values: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        parts = [ir.Constant(part, None) for part in _LAYOUT.elements]
        for lane, value in enumerate(cgutils.unpack_tuple(builder, arguments[0])):
            parts[lane // 4] = builder.insert_element(parts[lane // 4], value, _INDEX(lane % 4))
        return cgutils.make_anonymous_struct(builder, parts)

    return _LANES(_SIX), generate


def _unpack(_typing: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        parts = _parts(builder, arguments[0])
        values = [builder.extract_element(parts[lane // 4], _INDEX(lane % 4)) for lane in range(6)]
        return context.make_tuple(builder, _SIX, values)

    return _SIX(_LANES), generate


def _load(_typing: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        parts = [builder.load(address, align=8) for address in _addresses(context, builder, source, arguments[0])]
        return cgutils.make_anonymous_struct(builder, parts)

    return _LANES(source), generate


def _store(_typing: Any, target: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        addresses = _addresses(context, builder, target, arguments[0])
        for part, address in zip(_parts(builder, arguments[1]), addresses, strict=True):
            builder.store(part, address, align=8)

    return types.void(target, _LANES), generate


def _lane_by_lane(instruction: str) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        operands = zip(_parts(builder, arguments[0]), _parts(builder, arguments[1]), strict=True)
        parts = [getattr(builder, instruction)(a, b, flags=["contract"]) for a, b in operands]
        return cgutils.make_anonymous_struct(builder, parts)

    return intrinsic(lambda _typing, a, b: (_LANES(_LANES, _LANES), generate))


# `pack` and `unpack` convert from and to a tuple; `load` and `store` use the first six entries of a contiguous array.
_INTRINSICS: list[Any] = [intrinsic(definition) for definition in (_pack, _unpack, _load, _store)]
pack, unpack, load, store = _INTRINSICS
plus, times, over = map(_lane_by_lane, ("fadd", "fmul", "fdiv"))
