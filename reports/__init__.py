"""Pages, figures and exports, made from the views."""
