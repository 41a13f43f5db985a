"""The railway's E of concrete, for `material`: C30's is a printed TZ2008 book's, and the others are second-hand."""

RAILWAY_MODULI_KPA = {"C25": 30e6, "C30": 32e6, "C35": 33e6, "C40": 34e6, "C45": 34.5e6, "C50": 35.5e6}
