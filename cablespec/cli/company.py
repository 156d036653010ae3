"""The `company` commands."""

import typer

from cablespec.cli import access, output
from cablespec.cli.options import AsJson, Settings, settings_of

app = typer.Typer(help="The maker's identity and house style.", no_args_is_help=True)


@app.command()
def show(context: typer.Context, as_json: AsJson = False) -> None:
    """Print the company's settings."""
    from cablespec.exchange.flat import to_flat
    from cablespec.exchange.tables.columns import known_columns

    company = access.read_snapshot(context, []).company
    logo = company.logo and {
        "logo": f"{company.logo.media_type}, {len(company.logo.content)} bytes"
    }
    if as_json:
        output.show_json(company.to_data() | (logo or {}))
        return
    values = to_flat(company) | (logo or {})
    keys = [column.key for column in known_columns("company") if column.form != "both"]
    output.show_table([], ([key, output.value_text(values.get(key))] for key in keys))


@app.command("set")
def set_(context: typer.Context, settings: Settings, as_json: AsJson = False) -> None:
    """Set name.ja, name.en, address.ja, address.en, contact, logo, accent_colour,
    document_prefix, notice.ja, notice.en, paper or imperial.

    Example: cablespec company set logo=logo.png accent_colour=#00695c paper=A4
    """
    from cablespec.operations.company import set_company

    record = set_company(access.open_catalogue(context), settings_of(settings))
    output.report_records([record], as_json)
