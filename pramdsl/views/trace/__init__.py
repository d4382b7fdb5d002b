"""The page that steps through a run.

`recorder` watches the machine and cuts the run into `moments`. `recording` keeps those that fit,
with their variables as `panels`, their processors as `team_tables`, their collectives as `trees`
and their `charges` in words. `stage` then finds a picture for the run. `page` puts that data into
one file with the scripts and styles in `assets/`.
"""

from pramdsl.views.trace.extent import Extent
from pramdsl.views.trace.page import Trace, trace

__all__ = ["Extent", "Trace", "trace"]
