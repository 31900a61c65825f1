"""The values that a page opens with, which must never pass for measurements."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from venturi_gui.model.errors import listed_with_and
from venturi_gui.model.framework.fields import Field
from venturi_gui.model.framework.forms import Form


def as_example(form: Form, names: Iterable[str]) -> Form:
    return replace(form, examples=tuple(names))


def example_fields(form: Form, specs: Iterable[Field]) -> list[Field]:
    """Those of `specs` that still hold an example, in their order."""
    return [spec for spec in specs if spec.name in form.examples] if form.examples else []


def still_examples(specs: Sequence[Field]) -> str:
    """A sentence that names them; empty if there are none."""
    if len(specs) < 2:
        return f"{specs[0].label} is still the example's value." if specs else ""
    return f"{listed_with_and([spec.label for spec in specs])} are still the example's values."
