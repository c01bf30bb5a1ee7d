"""Whether two entries can be of one casualty, and what they make together."""

import re
from collections.abc import Mapping

from mappings.ambulances import call_sign_of
from mappings.forms.layout import Answers
from mappings.forms.mass_casualty import CASUALTY
from mappings.text import without_diacritics

#: Black is not among them: it takes help away, so it never wins by being the worse.
_URGENCY = {"green": 1, "yellow": 2, "red": 3}


def is_worse(group: str, than: str) -> bool:
    return _URGENCY.get(group, 0) > _URGENCY.get(than, len(_URGENCY))


def continues(new: Mapping[str, str], known: Mapping[str, str]) -> bool:
    """For another sender's entry under the same label. Whatever speaks against it is enough."""
    if "description" in new and "description" in known:
        return _describe_alike(new, known)
    regions = [set(each.get("regions", "").split()) for each in (new, known)]
    is_no_better = new["group"] == known["group"] or is_worse(new["group"], known["group"])
    are_apart = all(regions) and not regions[0] & regions[1]
    return is_no_better and not are_apart and not _name_other_teams(new, known)


def is_plainly_another(new: Mapping[str, str], earlier: Mapping[str, str]) -> bool:
    """For one sender that passes on several teams' labels."""
    return _name_other_teams(new, earlier) and not continues(new, earlier)


def together(first: Answers, second: Answers) -> Answers:
    """The more urgent group, and all that either says of the injuries."""
    groups = (first["group"], second["group"])
    regions = {code for each in (first, second) for code in each.get("regions", "").split()}
    descriptions = dict.fromkeys(each.get("description", "") for each in (first, second))
    merged = second | first
    merged["group"] = max(groups, key=lambda group: _URGENCY.get(group, 0))
    merged["regions"] = "\n".join(c for c in CASUALTY.questions["regions"].options if c in regions)
    merged["description"] = "; ".join(filter(None, descriptions))
    return {name: answer for name, answer in merged.items() if answer}


def _describe_alike(one: Mapping[str, str], other: Mapping[str, str]) -> bool:
    texts = (without_diacritics(each["description"]).lower() for each in (one, other))
    shorter, longer = sorted((set(re.findall(r"\w+", text)) for text in texts), key=len)
    return bool(shorter) and shorter <= longer


def _name_other_teams(one: Mapping[str, str], other: Mapping[str, str]) -> bool:
    teams = {call_sign_of(each["team"]) for each in (one, other) if "team" in each}
    return len(teams) > 1
