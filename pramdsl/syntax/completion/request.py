"""What the user has said about a listing that the listing itself does not say."""

from collections.abc import Mapping
from typing import TypeAlias

from attrs import frozen

#: An array's length in each dimension, a whole number, or None for any other datum.
Extent: TypeAlias = tuple[int, ...] | int | None


@frozen
class Request:
    #: The procedure to run, in a file with no main body.
    call: str | None = None
    #: The data by name. Where they are not known yet, each name that is never assigned is an input.
    supplied: Mapping[str, Extent] | None = None
    #: The data are still to come, so they may yet supply a name that looks misspelt.
    awaits_data: bool = False
    #: If the file has no main body, it is there to be used, and nothing is to call its procedures.
    is_library: bool = False
