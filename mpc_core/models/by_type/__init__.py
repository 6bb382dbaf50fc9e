"""The model by cancer type: registry rates, an excess in carriers, death, surgery, and any number of cancers."""
