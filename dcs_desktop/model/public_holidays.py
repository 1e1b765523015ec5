"""Countries' public holidays, from the holidays package, which is loaded only when asked."""

from __future__ import annotations

from datetime import date


def countries() -> list[str]:
    """The two-letter codes of the countries whose holidays are known."""
    from holidays.registry import COUNTRIES

    return [names[1] for names in COUNTRIES.values()]


def regions(country: str) -> dict[str, str]:
    """Each region's name, by its code."""
    import holidays

    aliases = holidays.country_holidays(country).get_subdivision_aliases()
    return {code: max([code, *names], key=len) for code, names in aliases.items()}


def between(country: str, region: str | None, first: date, last_year: int) -> dict[date, str]:
    """The public holidays' names by date, from `first` to the end of `last_year`."""
    import holidays

    found = holidays.country_holidays(
        country, subdiv=region, years=range(first.year, last_year + 1)
    )
    return {day: name for day, name in found.items() if day >= first}
