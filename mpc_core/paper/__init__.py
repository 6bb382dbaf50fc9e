"""The paper's own studies and simulation designs, and the pooled models that ship."""
