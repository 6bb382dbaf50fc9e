"""The model of Shin et al. 2018, which counts all cancers alike."""
