"""Takes out of a name what it denies, what it says of risk or of relatives, and where the cancer spread to."""

from mpc_core.terms.diagnoses.scanning import Found

TUMOURS = frozenset({"histology", "sarcoma", "carcinoma", "cancer", "tumour"})
NO_EVENTS = frozenset({"in_situ", "skin", "benign", "growth"})
LOCATIONS = frozenset({"site", "place"})
SPREAD = frozenset({"metastasis", "metastatic", "recurrence"})
DIAGNOSES = TUMOURS | NO_EVENTS | LOCATIONS | SPREAD | {"unknown_tumour", "invasive"}
ASIDES = frozenset({"at_risk", "someone_else", "aside"})
_OF_AN_ASIDE = ("her", "his", "high", "increased", "elevated", "genetic")
_OF_A_FINDING = ("found", "detected", "confirmed", "positive", "reported")


def without_aside(found: list[Found]) -> list[Found]:
    """In "breast cancer, high risk of recurrence", the last words have their own subject and can be dropped."""
    before, aside, after = _around_aside(found)
    subjects = [one for one in after if one.role in DIAGNOSES | {"lump"}]
    has_own_subject = bool(subjects) or (aside is not None and "syndrome" in aside.term.marks)
    if not aside or aside.role == "aside" or not has_own_subject or not any(one.role in TUMOURS for one in before):
        return found
    is_apart = before[-1].part != aside.part or "with" in before[-1].term.marks
    return before if is_apart and all(one.stretch == aside.stretch for one in subjects) else found


def ruling_aside(found: list[Found]) -> Found | None:
    """The "risk" or the "mother" that the whole text is about, unless the words could also tell of a cancer."""
    before, aside, after = _around_aside(found)
    if not aside or aside.role == "aside":
        return None
    named_before, named_after = ([one for one in side if one.role in DIAGNOSES] for side in (before, after))
    if named_before:  # "breast cancer screening", "sarcoma in father"
        between = before[before.index(named_before[-1]) + 1 :]
        is_next = all(one.role == "to" or one.words[0] in _OF_AN_ASIDE for one in between)
        is_ended = not named_after and (aside.role == "at_risk" or not after)
        return aside if is_next and is_ended and named_before[0].stretch == aside.stretch else None
    if not named_after:
        return aside if aside.role == "at_risk" or "heading" in aside.term.marks else None
    leading = after[: after.index(named_after[0])]
    stretch = named_after[0].stretch if "heading" in aside.term.marks else aside.stretch
    is_direct = not any(one.role in ("unknown", "and") or one.words[0] in _OF_A_FINDING for one in leading)
    return aside if is_direct and all(one.stretch == stretch for one in named_after) else None


def _around_aside(found: list[Found]) -> tuple[list[Found], Found | None, list[Found]]:
    place = next((place for place, one in enumerate(found) if one.role in ASIDES), None)
    return (found, None, []) if place is None else (found[:place], found[place], found[place + 1 :])


def without_denied(found: list[Found]) -> tuple[list[Found], list[Found]]:
    """What is asserted, and what is denied. "No" reaches to the end of its part, or to one feature: "non-SHH"."""
    excluded = {one.part for one in found if one.role == "ruled_out"}
    if len(found) > 1 and found[-1].words in (("no",), ("none",)):  # as on a form: "breast cancer: no"
        excluded |= {found[-2].part, found[-1].part}
    kept: list[Found] = []
    denied: list[Found] = []
    denying_in, denies_all = None, False
    for one in found:
        if one.role == "no":
            denying_in, denies_all = one.part, not kept and one.words not in (("non",), ("not",))
            denied.append(one)
        elif one.part in excluded:
            denied.append(one)
        elif one.part == denying_in or (denies_all and denied[-1].role in ("site", "and", "or")):
            denying_in = one.part  # a list of sites goes on: "no breast, ovarian or colon cancer"
            denied.append(one)
            if _is_a_feature(one) and not (denies_all and one.role != "unknown"):
                denying_in = None
        else:
            kept.append(one)
    return kept, denied


def _is_a_feature(one: Found) -> bool:
    is_plain_detail = one.role == "detail" and not one.term.marks & {"filler", "history", "with"}
    return is_plain_detail or one.role in ("metastatic", "unknown")


def without_destinations(found: list[Found]) -> list[Found]:
    """ "Lung mets" and "spread to the lung" name no primary; "metastatic lung cancer" does."""
    gone: set[int] = set()
    for index, one in enumerate(found):
        if one.role in SPREAD:
            after = _named_after(found, index)
            gone |= after
            if one.role == "metastasis" and not after:
                gone |= _named_before(found, index)
            elif one.role == "metastatic" and not after:
                gone |= _seldom_primary(found)
    return [one for index, one in enumerate(found) if index not in gone]


def _named_after(found: list[Found], index: int) -> set[int]:
    """As in "mets to bone and liver" and "secondary neoplasm of brain"."""
    places: set[int] = set()
    has_primary = any(one.role in TUMOURS | LOCATIONS for one in found[:index])
    # "Breast cancer, mets: bone" points without a "to"; "brain mets, lung primary" does not.
    follows_a_place = index > 0 and "destination" in found[index - 1].term.marks
    is_pointing = found[index].role == "metastasis" and has_primary and not follows_a_place
    for later, one in enumerate(found[index + 1 :], index + 1):
        if one.role == "to":
            is_pointing = True
        elif one.role == "from" or (places and one.role in TUMOURS | {"metastasis"}):
            break
        elif is_pointing and one.role in LOCATIONS:
            if _is_called_primary(found, later) or (places and "destination" not in one.term.marks):
                break
            places.add(later)
    if found[index].role == "recurrence" and not has_primary:
        return {place for place in places if "destination" in found[place].term.marks}
    return places


def _is_called_primary(found: list[Found], index: int) -> bool:
    following = found[index + 1 : index + 2]
    return any(one.part == found[index].part and one.role in TUMOURS for one in following)


def _named_before(found: list[Found], index: int) -> set[int]:
    """As in "bone and liver mets". In "lung, brain mets" the lung is the primary, as nothing else is."""
    places: list[int] = []
    earlier = index - 1
    while earlier >= 0 and ("destination" in found[earlier].term.marks or found[earlier].role == "and"):
        if found[earlier].role != "and":
            places.append(earlier)
        earlier -= 1
    if not places:
        return _seldom_primary(found)
    if any(one.role in TUMOURS | LOCATIONS for one in found[: earlier + 1]):
        return set(places)
    is_apart = found[places[0]].part != found[index].part
    first = found[places[-1]]
    leads_a_list = len(places) > 1 and first.clause == found[places[0]].clause
    if first.term.type == "lung" and (is_apart or leads_a_list):
        places.pop()
    return set(places)


def _seldom_primary(found: list[Found]) -> set[int]:
    """A metastatic cancer of the brain, bone or liver most often began elsewhere. One of the lung began there."""
    is_a_cancer = any(one.role in ("cancer", "carcinoma") and "malignant" not in one.term.marks for one in found)
    is_a_tumour = any(one.role in ("tumour", "lump") for one in found)
    has_histology = any(one.role in ("histology", "sarcoma") for one in found)
    sites = [one for one in found if one.role == "site"]

    def may_be_primary(site: Found) -> bool:
        if any("second" in one.term.marks for one in found if one.role == "metastatic"):
            return False
        if site.term.type == "lung":
            return site is sites[0] and (is_a_cancer or not is_a_tumour)
        return site.term.type == "adrenocortical" and is_a_cancer and site is sites[0]

    return {
        index
        for index, one in enumerate(found)
        if "destination" in one.term.marks
        and not may_be_primary(one)
        and not (has_histology and "bone" in one.term.organs)
    }
