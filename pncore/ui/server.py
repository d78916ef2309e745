"""Start Streamlit on the dashboard, from any folder."""

from streamlit.web import cli

from pncore.samples import DASHBOARD_DIR


def serve(address: str, port: int | None, headless: bool) -> None:
    arguments = ["run", str(DASHBOARD_DIR / "app.py"), "--server.address", address]
    if port is not None:
        arguments += ["--server.port", str(port)]
    if headless:
        arguments += ["--server.headless", "true"]
    cli.main(arguments, prog_name="streamlit", standalone_mode=False)
