"""What a site's columns, or a column that only says who is affected, state of each person's cancers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mpc_core.cohort.report import quoted
from mpc_core.io.answers import answer_to, question
from mpc_core.io.columns.sites import SITE_FLAGS, Site, program_of
from mpc_core.io.sources.conditions import ANY_CANCER, meaning_of, side_in, which_cancer, with_histology
from mpc_core.io.sources.rows.cells import Cells
from mpc_core.io.sources.rows.times import Calendar, place_of_time
from mpc_core.io.statements import NO_TIME, Contact, Death, Diagnosis, HealthUnknown, Subject, Time
from mpc_core.terms.ages import AGE_UNKNOWN
from mpc_core.terms.diagnoses import Meaning, understand
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import EMPTY, MISSING, has_digit, word

SITE_UNKNOWN = "It is not known whether they had a cancer of some site, so they count as free of it"
WHOSE_AGE = "One age stands beside several types of cancer, and was given to the first"
_YES_AROUND = pattern(r"(?i)^(yes|y|x|\+)[ ,:(-]+(?=.*\d)|\)$", "Y (35)")


def state_sites(people: Cells, sites: Sequence[Site], calendar: Calendar) -> None:
    """They are mentions, as a sheet may tell of one cancer under its site and again in a general column."""
    program, free_until = program_of(people.table), dict[Subject, float]()
    for site in sites:
        cells = replace(people, places={f"site_{role}": place for role, place in site.places.items()}, replaced={})
        _state_site(cells, site, calendar, program, free_until)
    for subject, age in free_until.items():
        if not _has_last_age(subject):
            subject.say(Contact(time=Time(age)))
    for subject in people.subjects:
        diagnoses = [one for one in subject.all(Diagnosis) if one.role != "aftermath"]
        has_bare_age = any(one.meaning.kind == "empty" for one in diagnoses)
        if has_bare_age and len(undated := [one.written for one in diagnoses if one.time == NO_TIME]) > 1:
            subject.doubt("cancer", "; ".join(undated), WHOSE_AGE)


def _state_site(cells: Cells, site: Site, calendar: Calendar, program: str | None, free: dict[Subject, float]) -> None:
    """`free` gets the age up to which a person had no cancer of the site, where the program's layout gives that."""
    flags, texts = _read_flags(cells, site, program), cells.texts("site_flag")
    in_flags = [_YES_AROUND.sub("", text) if flag == "time" else "" for flag, text in zip(flags, texts, strict=True)]
    own_times, times = (
        calendar.ages(cells.with_texts("site_flag", in_flags), "site_flag"),
        calendar.ages(cells, "site_age"),
    )
    age_texts, heading = cells.plain("site_age"), quoted(cells.header("site_flag"))
    needs_flag = program == "BayesMendel" and "flag" in site.places
    names = [""] * len(flags)
    for row, (subject, flag, histology) in enumerate(
        zip(cells.subjects, flags, cells.plain("site_histology"), strict=True)
    ):
        time = own_times[row] if flag == "time" else times[row]
        if time.age == 0 or (time.age == 1 and program == "BayesMendel"):  # their marks for none, and for not known
            time = time._replace(age=None)
        times[row], is_dated = time, time != NO_TIME or word(age_texts[row]) in ("?", AGE_UNKNOWN)
        if flag == "no" and time.age is not None and program:
            free[subject] = max(time.age, free.get(subject, 0))
        elif flag == "no" and time.age is not None:
            subject.note(f"{heading} says no, so the age beside it is not used")
        elif flag == "unknown" and (program or not is_dated):
            subject.note(SITE_UNKNOWN, heading)
        elif flag not in (None, "empty", "no") or (flag != "no" and is_dated and not needs_flag):
            is_typed_sarcoma = site.name == "sarcoma" and understand(histology).type
            name = texts[row] if flag == "named" else site.name
            names[row] = histology if is_typed_sarcoma else with_histology(name, histology)

    def interpret(name: str) -> Meaning:
        if "___" in name and not answer_to(cells.stated, "cancer", name):
            raise which_cancer(name)
        return meaning_of(name, cells.stated, cells.findings)

    for row, meaning in enumerate(
        cells.read("site_histology" if "histology" in site.places else "site_flag", interpret, names)
    ):
        if meaning and meaning.kind not in ("empty", "none"):
            second = replace(meaning, traits=meaning.traits | {"separate"})
            place = place_of_time(cells, row, "site_age", times[row])
            found = Diagnosis(meaning, "mention", side=side_in([site.which]), site=site.which, place=place)
            found = replace(found, meaning=second if has_digit(site.which) else meaning, written=names[row])
            cells.subjects[row].say(replace(found, time=times[row]))
            if flags[row] == "bilateral":
                cells.subjects[row].say(replace(found, meaning=second))


def _read_flags(cells: Cells, site: Site, program: str | None) -> list[str | None]:
    texts = cells.plain("site_flag")
    numbers = {key for text in set(texts) if (key := word(_YES_AROUND.sub("", text)))[:1].isdecimal()}
    holds_times = bool(numbers - {"0", "1", "2", "9"})

    def interpret(text: str) -> str:
        key = word(text)
        if said := answer_to(cells.stated, "affected", text):
            return said
        if key in MISSING:
            return "empty" if key in EMPTY else "unknown"
        if key == "2" and program == "BayesMendel" and site.name == "breast":
            return "bilateral"
        if holds_times and key != "0" and has_digit(key):
            return "time"
        if key in SITE_FLAGS and not (key == "1" and "2" in numbers and not program):
            return SITE_FLAGS[key]
        if key == word(site.name):  # REDCap can export a ticked box as its label
            return "yes"
        if word(site.name) == "other" and key not in numbers and (named := understand(text)).kind != "unclear":
            return "no" if named.kind == "none" else "named"
        raise question("affected", text, f"cannot tell what {quoted(text)} means. Write yes, no or the age.")

    return cells.read("site_flag", interpret, texts)


def state_affected(cells: Cells, flags: Mapping[Subject, str | None], calendar: Calendar) -> None:
    """After the other columns of cancers. The column "time" has the age at cancer, or else the last age."""
    if "time" in cells.places:
        cells.findings.note(
            f"{quoted(cells.header('affected'))} is taken to say who had cancer, and {quoted(cells.header('time'))} "
            "to be the age at cancer for them and at last follow-up for the others"
        )
    for row, (subject, time) in enumerate(zip(cells.subjects, calendar.ages(cells, "time"), strict=True)):
        tumours = [one for one in subject.all(Diagnosis) if one.certainty == "stated"]
        tumours = [one for one in tumours if one.meaning.certainty != "suspected"]
        flag, malignant = flags[subject], [one for one in tumours if one.meaning.type != "benign"]
        if flag is None:
            subject.say(HealthUnknown())
        if flag == "no" and malignant:
            cells.error(row, "affected", "is marked as having no cancer, but has one. Correct one of them.")
        elif flag == "yes" and not tumours:
            subject.say(Diagnosis(ANY_CANCER, time=time, written="affected", place=cells.place(row, "time")))
        elif time == NO_TIME:
            continue
        elif malignant and all(one.time == NO_TIME for one in malignant):
            subject.statements[subject.statements.index(malignant[0])] = replace(malignant[0], time=time)
        elif not malignant or not _has_last_age(subject):
            if flag == "no" and any(one.time.age not in (None, time.age) for one in subject.all(Contact)):
                subject.note(f"Two last ages differ, so that in {quoted(cells.header('time'))} is used")
            subject.statements = [one for one in subject.statements if not isinstance(one, Contact)]
            subject.say(Contact(time=time, place=cells.place(row, "time")))


def _has_last_age(subject: Subject) -> bool:
    return any(one.time != NO_TIME for one in subject.statements if isinstance(one, Contact | Death))
