"""An assessment as sentences, tables, curves and JSON. Each exists once, here, and none knows of Dash or typst."""
