"""toolkit playground"""

from __future__ import annotations

import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from toolkit.cli.output import show
from toolkit.text.catalogue import say, to_say
from toolkit.text.wording import visible


@click.command("playground")
@click.argument("folder", required=False, type=click.Path(path_type=Path), metavar="DIR")
@click.option("--serve", is_flag=True, help=to_say("Show the site to this machine, until Ctrl-C. DIR may be left out."))
def command(folder: Path | None, serve: bool) -> None:
    """Write a web site where specs are tried with nothing installed.

    Any web server can show it. Writing it needs npm and the network; after that, it asks nothing of any other host.

    \b
    Example:
      toolkit playground site --serve
    """
    # Imported here, since `toolkit --help` loads every command.
    from toolkit.playground.folder import require_free, write_site
    from toolkit.playground.server import open_server
    from toolkit.playground.site import gather_site
    from toolkit.playground.vendored import fetch_packages

    if folder is None and not serve:
        raise click.UsageError(say("name the folder to write, or add --serve"))
    with ExitStack() as stack:
        target = folder or Path(stack.enter_context(TemporaryDirectory()))
        require_free(target)
        write_site(gather_site(fetch_packages()), target)
        if folder:
            show([visible(say("wrote {output}", output=folder))])
        if serve:
            with open_server(target) as server, suppress(KeyboardInterrupt):
                show([say("the playground is at {url} (Ctrl-C stops it)", url=server.url)])
                sys.stdout.flush()
                server.serve_forever()
