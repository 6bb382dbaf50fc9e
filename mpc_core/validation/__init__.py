"""Cross-validation, calibration and outside figures, for any model."""
