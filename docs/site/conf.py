"""Sphinx's settings for the manual."""

from mpc_core.version import __version__

project, release = "MPC", __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 4
autodoc_typehints = "none"  # the docstrings give them, in words that a reader can follow
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
napoleon_use_rtype = False
html_theme, html_title = "furo", f"MPC {release}"
html_show_copyright = html_show_sourcelink = html_copy_source = False
html_static_path, html_css_files = ["manual.css"], ["manual.css"]
