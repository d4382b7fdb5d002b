"""How much of a run a page holds."""

from attrs import frozen

#: The page must stay small enough to mail, and for a browser to open at once.
MOST_BYTES = 20_000_000
#: Cells looked through in all, so that a thousand steps beside a huge array stay quick.
MOST_SCANNED = 300_000_000
MOST_PRINTED = 500


@frozen
class Extent:
    """The field `steps` is raised by the flag `--keep-steps`, and `cells` by `--keep-cells`."""

    #: Statements recorded. Library code is recorded only in the first half of them.
    steps: int = 5000
    #: Cells in one row of an array, members of a set, and processors listed for one step.
    cells: int = 64

    @property
    def rows(self) -> int:
        """The rows of an array that has several subscripts, or an instance for each processor."""
        return max(self.cells // 4, 1)

    @property
    def drawn(self) -> int:
        """The vertices or edges of a set or a graph that a picture may need."""
        return 8 * self.cells
