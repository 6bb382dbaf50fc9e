"""MPC under a path prefix, behind a real nginx that answers nothing outside it."""

import os
import shutil
import socket
import subprocess
import zipfile
from contextlib import suppress

import pytest
from playwright.sync_api import expect

from mpc_app import settings
from mpc_app.admin import audit
from tests.app.admin.helpers import wait_until
from tests.support import ADMIN_PASSWORD, running_server

PREFIX = "/tools/mpc"
CLIENT = "192.0.2.7"
FAMILY = "id,mother,sex,genotype,age,vital,proband\nAnn,,female,carrier,40,alive,yes\nBen,Ann,male,,9,alive,no\n"
CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path a; uwsgi_temp_path b; scgi_temp_path c;
    server {{
        listen 127.0.0.1:{port};
        location / {{ return 404; }}
        location {prefix}/ {{
            proxy_pass {upstream};
            proxy_set_header Host $http_host;
            proxy_set_header X-Forwarded-For {client};
            proxy_set_header X-Forwarded-Proto $scheme;
            proxy_http_version 1.1;
            proxy_request_buffering off;
            proxy_max_temp_file_size 0;
        }}
    }}
}}
"""


def answers(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True


@pytest.fixture
def address(tmp_path):
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if nginx is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No nginx found. Install it.")
    with running_server(settings.data_dir(), MPC_PATH_PREFIX=PREFIX, MPC_TRUSTED_PROXY="localhost") as server:
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        text = CONFIGURATION.format(port=port, prefix=PREFIX, upstream=server.url, client=CLIENT)
        (tmp_path / "nginx.conf").write_text(text)
        with subprocess.Popen([nginx, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]) as proxy:
            try:
                wait_until(lambda: answers(port), seconds=30)
                yield f"http://127.0.0.1:{port}{PREFIX}"
            finally:
                proxy.terminate()


def go_to(page, address, name):
    """By the page's own link. No address on the page that is left may lead outside the prefix."""
    targets = page.eval_on_selector_all(
        "[href], [src], form", "all => all.map(one => one.href || one.src || one.action)"
    )
    own = [target for target in targets if str(target).startswith(address.removesuffix(PREFIX))]
    assert own and [target for target in own if not target.startswith(f"{address}/")] == []
    page.locator("header").get_by_role("link", name=name, exact=True).click()
    expect(page).to_have_title(f"{name} · MPC")


def download(page, name):
    with page.expect_download() as started:
        page.get_by_text(name).first.click()
    return started.value.path()


def test_pages_a_family_sign_in_and_downloads_under_a_prefix(page, address):
    page.goto(address)
    page.fill("#risk-age", "30")
    expect(page.locator("#risk-result")).to_contain_text("in 100")

    go_to(page, address, "Family")
    file = {"name": "family.csv", "mimeType": "text/csv", "buffer": FAMILY.encode()}
    page.locator("#family-page input[type=file]").first.set_input_files(file)
    page.wait_for_selector("#family-page[data-open]:not([data-busy])", timeout=200_000)
    assert download(page, "Report (PDF)").read_bytes().startswith(b"%PDF")

    for name in ("Validation", "Model", "Admin"):
        go_to(page, address, name)
    for password, ending in (("not the password", "?problem=password"), (ADMIN_PASSWORD, "")):
        page.get_by_label("Password").fill(password)
        page.get_by_role("button", name="Sign in", exact=True).click()
        expect(page).to_have_url(f"{address}/admin{ending}")
    page.get_by_role("radio", name="Models and analyses", exact=True).check()
    page.wait_for_selector("#admin-download-model-zip[href]")
    # Only now, because Dash sets and removes a cookie of its own while a page loads.
    assert [cookie["path"] for cookie in page.context.cookies()] == [f"{PREFIX}/"]
    assert "draws.npz" in zipfile.ZipFile(download(page, "Download the zip")).namelist()
    assert CLIENT in audit.recent(1)[0].who

    go_to(page, address, "Admin")
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_label("Password")).to_be_visible()
    assert page.url == f"{address}/admin" and page.context.cookies() == []
    assert page.request.get(f"{address}/healthz").json() == {"status": "ok"}
