"""Sphinx settings. Build the site with: sphinx-build -W docs docs/_build"""

import sys
from importlib.metadata import version as installed_version
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

project = "pramdsl"
release = installed_version("pramdsl")

extensions = ["myst_parser", "_gallery"]
myst_heading_anchors = 3
exclude_patterns = ["_build"]

html_theme = "furo"
html_title = "pramdsl"
html_show_copyright = False
html_static_path = ["static"]
html_css_files = ["wide.css", "gallery.css"]
