"""What the manual says of `pram claims` is about the programs as they are now."""

import pramdsl
from tests.docs.pages import ROOT


def test_the_manual_counts_every_bundled_claim():
    names = [name for name in pramdsl.bundled() if not name.startswith("as_printed/")]
    page = (ROOT / "docs" / "claims.md").read_text("utf-8")
    assert f"all {len(names)} bundled claims" in page, "run `pram claims`, and renew docs/claims.md"
