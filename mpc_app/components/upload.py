"""A card that reads a family or cohort file: the optional second table, the mapping step, the report, the templates.

    upload = CohortUpload("family")            # once, at import; every id it makes starts with "family-upload"

    def layout(): return upload.card("Open a file")

    @callback(..., Input(upload.result, "data"))
    def use(data):
        if data is None: ...                   # no file yet, or the last one was refused (the card says why)
        cohort = uploaded_cohort(data)         # with its `.report`; raises MPCError on damaged data

`data` is JSON, with the file's `"name"` and its `"counts"` beside the packed cohort. The server keeps nothing.
"""

import base64
from typing import Any

from dash import Input, Output, State, callback, dcc, html

from mpc_app.components.blocks import card, notice
from mpc_core.cohort.people import Cohort
from mpc_core.cohort.reading import read_cohort
from mpc_core.errors import MPCError


def uploaded_cohort(data: dict[str, Any]) -> Cohort:
    return read_cohort(base64.b64decode(data["packed"]))


class CohortUpload:
    def __init__(self, prefix: str) -> None:
        self._id = f"{prefix}-upload"
        self.result = f"{self._id}-result"

        @callback(
            Output(self.result, "data"),
            Output(f"{self._id}-report", "children"),
            Input(f"{self._id}-file", "contents"),
            State(f"{self._id}-file", "filename"),
            prevent_initial_call=True,
        )
        def read(contents: str, name: str) -> tuple[Any, Any]:
            data: dict[str, Any] = {"name": name, "packed": contents.partition(",")[2]}
            try:
                return data | {"counts": uploaded_cohort(data).counts()}, notice(f"Read {name}.", "success")
            except MPCError as error:
                return None, notice(str(error), "error")

    def card(self, title: str | None) -> html.Section:
        """In a browser test: `page.set_input_files("#PREFIX-upload-file input", path)`."""
        chooser = dcc.Upload(html.Button("Choose a file"), id=f"{self._id}-file")
        return card(title, chooser, html.Div(id=f"{self._id}-report"), dcc.Store(id=self.result))
