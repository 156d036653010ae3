"""Starting the app on this computer alone."""

import logging
import sys
import threading
import webbrowser
from pathlib import Path

from waitress.server import BaseWSGIServer, create_server

from cablespec.support.messages import detail_of, msg
from cablespec.support.problems import CablespecError
from cablespec.support.translation import user_language
from cablespec.web.app import MOST_REQUEST_BYTES, create_app
from cablespec.web.workspace import Workspace

HOST = "127.0.0.1"


def make_server(workspace: Workspace, port: int) -> tuple[BaseWSGIServer, str]:
    """With the address that lets its user in. Port 0 is any free one."""
    try:
        server = create_server(
            create_app(workspace),
            host=HOST,
            port=port,
            threads=8,
            ident="cablespec",
            max_request_body_size=2 * MOST_REQUEST_BYTES,
        )
    except OSError as error:
        raise CablespecError(
            msg(
                "port {port} cannot be used{detail}; leave --port out, or name another",
                port=port,
                detail=detail_of(error),
            )
        ) from None
    assert isinstance(server, BaseWSGIServer)
    workspace.port = int(server.getsockname()[1])
    return server, f"http://{HOST}:{workspace.port}/?token={workspace.secret}"


def serve(path: Path, port: int, *, open_browser: bool) -> None:
    # Waitress would warn of every short queue.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    workspace = Workspace(path)
    server, address = make_server(workspace, port)
    print(address, flush=True)
    notice = msg(
        "cablespec is running in your browser. To end it, close this window or press Ctrl-C."
    )
    print(notice.in_language(user_language()), file=sys.stderr, flush=True)
    threading.Thread(target=workspace.warm_up, daemon=True).start()
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    server.run()
