"""An outlook in words, for the window, the page and the command line."""

from __future__ import annotations

from dcs_desktop.analysis.risk.outlook import DateChance, Finish, Outlook
from dcs_desktop.analysis.risk.safer import Offer
from dcs_desktop.editing.numbers import count_of, show_days
from dcs_desktop.model.calendar import show_date


def show_chance(share: float) -> str:
    """Such as 12%. Only never is 0%, and only always is 100%."""
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def show_finish(finish: Finish) -> str:
    """Its date or, without one, its working days."""
    return show_date(finish.date) if finish.date else show_days(round(finish.days, 1))


def verdict(outlook: Outlook) -> str:
    """The P80 finish, and the chance of the plan's."""
    likely, plan = outlook.percentile(80), outlook.plan
    chance = show_chance(share := outlook.chance_of(plan))
    if share in (0, 1):
        odds = f"holds in {'all' if share else 'none'} of the runs"
    elif chance[0].isdigit():
        odds = f"has {'an' if chance.startswith(('8', '11', '18')) else 'a'} {chance} chance"
    else:
        odds = f"has a chance of {chance}"
    by = "by" if likely.date else "within"
    return f"80% likely {by} {show_finish(likely)}; the plan's {show_finish(plan)} {odds}."


def date_line(outlook: Outlook, date: DateChance) -> str:
    """Names a date, such as "Handover: deadline 14 Aug 2027"."""
    due = show_date(date.due.date) if date.due.date else f"day {round(date.due.days, 2):g}"
    return f"{outlook.names.title(outlook.schedule.project[date.activity])}: {date.what} {due}"


def method_line(outlook: Outlook) -> str:
    """What went into the runs."""
    uncertainty = outlook.uncertainty
    parts = [f"{outlook.runs:,} run{'s' * (outlook.runs != 1)}", f"seed {outlook.seed}"]
    if uncertainty.ranges:
        together = f"{uncertainty.correlation:.0%} together" * bool(uncertainty.correlation)
        parts.append(f"{count_of(len(uncertainty.ranges), 'range')}, {together or 'independent'}")
    if uncertainty.events:
        parts.append(count_of(len(uncertainty.events), "risk event"))
    return " · ".join(parts)


def offer_text(offer: Offer) -> str:
    """What a finished search for a safer schedule has found."""
    before, after = offer.before, offer.after
    if after is None:
        if before.schedule.mapping.ignores_resources and before.schedule.project.renewables:
            return "This schedule ignores resources. Solve it first, and then make it safer."
        if before.days[0] == before.days[-1]:
            return "All runs finish alike, so no other order of work is safer."
        if not before.handovers:
            return "No resource holds this schedule up, so no other order of work is safer."
        return f"No safer schedule was found among {offer.tried:,} orders of work."
    old, new = before.percentile(80), after.percentile(80)
    gain = show_days(round(old.days - new.days, 1 if old.days - new.days >= 0.1 else 2))
    plan = (
        f"stays at {show_finish(before.plan)}"
        if show_finish(after.plan) == show_finish(before.plan)
        else f"moves from {show_finish(before.plan)} to {show_finish(after.plan)}"
    )
    change = (
        f"{gain} sooner, which leaves it at {show_finish(old)}"
        if show_finish(old) == show_finish(new)
        else f"from {show_finish(old)} to {show_finish(new)}, {gain} sooner"
    )
    return f"A safer order of work brings P80 {change}. The planned finish {plan}."
