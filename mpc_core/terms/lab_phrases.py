"""The one grammar of lab results: "positive", "TP53 c.743G>A, VAF 22% in blood", "BRCA1 negative, TP53 VUS"."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile, pairwise
from typing import NamedTuple

from mpc_core.cohort.lab import CALLS, Call, LabResult, Tissue, Variant
from mpc_core.cohort.people import Topic
from mpc_core.cohort.report import quoted
from mpc_core.errors import MPCError
from mpc_core.terms.ages import age_in
from mpc_core.terms.diagnoses import understand
from mpc_core.terms.patterns import pattern
from mpc_core.terms.results import GENOTYPES, OBLIGATE, names_tp53, read_fraction, samples_in
from mpc_core.terms.tokens import NOTHING, Phrase, Token, phrases_in
from mpc_core.terms.variants import LONGEST_VARIANT, read_variant
from mpc_core.terms.words import MISSING, Unreadable, word

_NOT_OURS = "{} is not used: only a germline TP53 result counts"
_OF_OTHER_WORDS = "{} is not taken as a germline TP53 result. If it is one, write “TP53” before it"
_IN_DOUBT = "{} is not used, as it is denied or in doubt"
_MAY_BE_ACQUIRED = "{} may not be inherited, so it counts as untested. Give the allele fraction, or write “mosaic”"
_NO_CALL = "{} is not a result. For a pathogenic variant, add “positive”"
_MAY_BE_QUALIFIED = "{} is not used, as it may not be their result. If it is, write it alone between commas"
_TAKEN_AS_THEIRS = "Took {} as their own germline result. If it is, write it alone between commas"
_DENIALS = {"no", "not", "ruled out", "excluded"}
_NEED_NO_GENE = {"variant", "gene", "fraction", "mosaic", "low", "revised"}

_OTHER_TEST = pattern(
    r"\b(?:mammo\w*|\w+oscopy|mri|ct|scans?|ultrasound|biops\w+|smear|pap|psa|screen\w*|hpv|hiv|covid|nodes?|"
    r"er|pr|her-?2|(?-i:[A-Z]{3,6}\d?$))\b(?![ -]?(?:pos|neg|[-+]))",
    "mammogram",
    re.I,
)
_AROUND_A_REPEAT = r"(?:[ ,]|but|however|on|a|the|was|came back|test(?:ed|ing)?|sample|lab|in|blood|skin|saliva)*"
_A_REPEAT = pattern(
    rf"{_AROUND_A_REPEAT}(?:repeat(?:ed)?|re-?test(?:ed|ing)?|confirmatory|second|2nd|later){_AROUND_A_REPEAT}",
    "but on repeat testing",
    re.I,
)
_GENE_IN_A_CALL = pattern(r"t?p53 |(?<=carrier)s|(?<=mutation)s|(?<=variant)s", "no tp53 variants")


class Remark(NamedTuple):
    """A sentence without a full stop. One that is `about` a topic is a guess, and any other only informs."""

    text: str
    about: Topic | None = None
    written: str = ""


@dataclass
class Report:
    """What is said of one sample. It `is_low` if the words say that few reads had the variant."""

    lab: LabResult
    written: str
    is_low: bool = False


def result_in(text: str) -> LabResult | None:
    """The result in one cell. None unless all of it is understood, and empty where it holds no TP53 result.

    Raises `Unreadable` for a variant that cannot be right, and for results that contradict each other.
    """
    if (call := GENOTYPES.get(word(text))) or word(text) in MISSING:
        return LabResult(_as_call(call))
    if len(text) > LONGEST_VARIANT:
        return None
    reader, (_, phrases) = LabReader(), phrases_in(text)
    for place, phrase in enumerate(phrases):
        if phrase.kind == "lab":
            reader.take(phrases, place)
        elif phrase.kind == "age" and reader.reports and (phrase.lead or phrases[place - 1].kind == "lab"):
            report, age = reader.reports[-1], age_in(phrase.text)
            report.lab = replace(report.lab, test_age=age and age.years)
        elif phrase.kind not in ("comma", "and", "date"):
            return None
    reports = reader.finished()
    germline = [report for report in reports if report.lab.tissue != "tumour"] or reports
    if len(germline) > 1 or any(remark.about for remark in reader.remarks) or not (reports or reader.is_understood):
        return None
    return germline[0].lab if germline else LabResult()


def _as_call(meaning: str | None) -> Call | None:
    return "vus" if meaning == "uncertain" else next((call for call in CALLS if call == meaning), None)


class LabReader:
    """Takes the lab phrases of one text in turn. A result with no gene is of the gene or the test named before it."""

    def __init__(self) -> None:
        self.reports: list[Report] = []
        self.remarks: list[Remark] = []
        self.is_understood = False
        self._other: str | None = None  # the other gene that is being spoken of
        self._other_calls: set[str | None] = set()

    def take(self, phrases: Sequence[Phrase], place: int, left_out: Collection[str] = ()) -> None:
        """`left_out` has the names that were no tumour. A bare result after one may be of that: "CF, carrier"."""
        phrase = phrases[place]
        earlier = next((one for one in reversed(phrases[:place]) if one.kind not in ("comma", "age", "date")), NOTHING)
        around, after = _with_words_beside(phrases, place), (*phrases, NOTHING)[place + 1]
        is_in_a_cancer = after.kind == "name" and after.lead == "in" and understand(after.text).kind == "cancer"
        for tokens in _parts(phrase.tokens):
            written = phrase.text[tokens[0].start - phrase.start : tokens[-1].end - phrase.start]
            written += ")" * (written.count("(") > written.count(")"))
            kinds, calls = {token.kind for token in tokens}, _calls_in(tokens)
            beside = around or _with_other_test(phrases, place, earlier)
            if not beside and earlier.text in left_out and calls - {"untested"}:
                beside = f"{earlier.text}, {phrase.text}"
            if not beside and place and phrases[place - 1].kind == "name" and calls == {"noncarrier"}:
                beside = f"{earlier.text} {phrase.text}"  # "breast cancer negative" may deny the cancer
            if kinds & _NEED_NO_GENE or (beside and self._is_a_repeat(beside.replace(phrase.text, ""))):
                beside = None
            if is_in_a_cancer and "germline" not in samples_in(written):
                self.remarks.append(Remark(_NOT_OURS.format(quoted(written)), "result", written))
            elif around and "tp53" in kinds and calls and _may_be_qualified(tokens, phrase, around):
                self.remarks.append(Remark(_MAY_BE_QUALIFIED.format(quoted(around)), "result", around))
            elif "tp53" in kinds or names_tp53(written):
                self._other = None
                self._take_ours(tokens, written)
                may_be_a_stain = written.lower().startswith("p53") and after.kind == "name"  # "p53+ breast cancer"
                if calls and (around or may_be_a_stain):
                    self.remarks.append(Remark(_TAKEN_AS_THEIRS.format(quoted(written)), "result", written))
            elif "gene" in kinds:
                self._pass_over(written, calls)
            elif self._other and earlier.kind == "lab" and not (calls and self._other_calls):
                self.remarks = [one for one in self.remarks if one.text != _NOT_OURS.format(quoted(self._other))]
                self._pass_over(f"{self._other}, {written}", calls | self._other_calls)
            elif beside or (self._other and calls and self._other_calls <= calls):
                unsure = beside or written
                self.remarks.append(Remark(_OF_OTHER_WORDS.format(quoted(unsure)), "result", unsure))
                self._other = None if beside else self._other
            else:
                self._other = None
                self._take_ours(tokens, written)

    def _is_a_repeat(self, words: str) -> bool:
        """Whether the words beside a result only say that the test of TP53 before it was done again."""
        return bool(self.reports and not self._other and _A_REPEAT.fullmatch(words))

    def _pass_over(self, written: str, calls: set[str | None]) -> None:
        self._other, self._other_calls, self.is_understood = written, calls, True
        self.remarks.append(Remark(_NOT_OURS.format(quoted(written))))

    def _take_ours(self, tokens: Sequence[Token], written: str) -> None:
        kinds, calls = {token.kind for token in tokens}, _calls_in(tokens)
        if "revised" in kinds:  # "positive, downgraded to VUS"
            calls = _calls_in(list(dropwhile(lambda token: token.kind != "revised", tokens)))
            for report in self.reports[-1:]:
                report.lab = replace(report.lab, call=None)
        hedges = {token.text.lower() for token in tokens if token.kind == "hedge"}
        is_low = "low" in kinds
        if kinds & {"mosaic", "low"} and hedges:  # "not mosaic" changes nothing; "?mosaic" puts the result in doubt
            calls, is_low, hedges = calls - {"mosaic"}, hedges.isdisjoint(_DENIALS), set()
        if "untested" in calls or (hedges and not calls and "testing" in kinds):
            self.is_understood = True
            return
        if hedges or (tokens[0].kind == "share" and calls == {"carrier"}) or "ihc" in written.lower():
            self.remarks.append(Remark((_IN_DOUBT if hedges else _NOT_OURS).format(quoted(written)), "result", written))
            return
        if "obligate" in written.lower():
            self.remarks.append(Remark(OBLIGATE))
        variant = _variant([token.text for token in tokens if token.kind == "variant"])
        fractions = (read_fraction(token.text) for token in tokens if token.kind in ("fraction", "share"))
        said = LabResult(_one_call(calls), variant, allele_fraction=next(fractions, None), tissue=_tissue_in(tokens))
        self._add(Report(said, written, is_low), is_germline="germline" in samples_in(written))

    def _add(self, said: Report, is_germline: bool) -> None:
        """Words about another sample start a new report, and any others complete the last."""
        last, new = self.reports[-1].lab if self.reports else None, said.lab
        if last is None:
            self.reports.append(said)
            return
        is_second_call = bool(new.call and last.call) and new.call in ("carrier", "noncarrier")
        leaves_tumour = last.tissue == "tumour" and new.tissue is None and (is_germline or is_second_call)
        was_germline = "germline" in samples_in(self.reports[-1].written) or "also" in said.written.lower()
        leaves_germline = new.tissue == "tumour" and was_germline
        if (
            leaves_tumour
            or leaves_germline
            or (new.tissue not in (None, last.tissue) and (last.tissue or is_second_call))
        ):
            is_confirmation = "confirmed" in said.written.lower() and not new.call
            self.reports.append(replace(said, lab=replace(new, call=last.call)) if is_confirmation else said)
            return
        variants = [one.written for one in (last.variant, new.variant) if one]
        fraction = last.allele_fraction if new.allele_fraction is None else new.allele_fraction
        lab = replace(last, call=_one_call({last.call, new.call}), allele_fraction=fraction)
        lab = replace(lab, variant=_variant(variants), tissue=new.tissue or last.tissue)
        before = self.reports[-1]
        self.reports[-1] = Report(lab, f"{before.written}, {said.written}", before.is_low or said.is_low)

    def finished(self) -> list[Report]:
        """The reports that say something. Those that cannot be used become remarks."""
        usable = []
        for report in self.reports:
            lab, why_not = report.lab, None
            if report.is_low and lab.call in ("carrier", None) and not lab.is_unconfirmed:
                why_not = _MAY_BE_ACQUIRED
            elif lab.call is None and lab.variant is None and lab.tissue != "tumour":
                why_not = _NO_CALL
            if why_not:
                self.remarks.append(Remark(why_not.format(quoted(report.written)), "result", report.written))
            else:
                usable.append(report)
        return usable


def _parts(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """One result each: "BRCA1 positive TP53 negative" holds two, and "negative for BRCA1 and TP53" one."""
    start = 0
    for place in range(len(tokens)):
        roles = [role for one in tokens[start:place] if (role := _role_of(one))]
        if len(set(roles)) == 2 and _starts_another(tokens[place:], leading=roles[0]):
            while tokens[place - 1].kind in ("hedge", "and", "idle") and place - 1 > start:
                place -= 1
            yield tokens[start:place]
            start = place
    yield tokens[start:]


def _starts_another(rest: Sequence[Token], leading: str) -> bool:
    """Whether these tokens open a new result, after one that had its subject or its call `leading`."""
    roles = [role for token in rest if (role := _role_of(token))]
    if _role_of(rest[0]) != "subject":
        return leading == "call" and rest[0].kind == "call"
    if leading == "call":
        return roles[:2] == ["subject", "call"] and roles[-1] == "call"
    return rest[0].kind in ("tp53", "gene") or any(token.kind == "call" for token in rest)


def _role_of(token: Token) -> str | None:
    if token.kind in ("tp53", "gene", "specimen", "sample"):
        return "subject"
    return "call" if token.kind in ("call", "finding", "pathogenic") else None


def _calls_in(tokens: Sequence[Token]) -> set[str | None]:
    """A word such as "mutation" is the call only where there is no plainer one: "TP53 mutation negative"."""
    calls: set[str | None] = {"mosaic" for token in tokens if token.kind == "mosaic"}
    names_ours = any(token.kind in ("tp53", "variant", "gene") for token in tokens)
    is_sought = any(one.kind == "testing" and after.text.lower() == "for" for one, after in pairwise(tokens))
    for kind in ("call", "pathogenic", *["finding"] * names_ours):
        texts = [_GENE_IN_A_CALL.sub("", token.text.lower()) for token in tokens if token.kind == kind]
        texts = [text for text in texts if not (is_sought and text in ("mutation", "pathogenic"))]  # "tested for" one
        if texts:
            return calls | {"noncarrier" if text == "-" else GENOTYPES.get(word(text)) for text in texts}
    return calls


def _one_call(meanings: set[str | None]) -> Call | None:
    """ "Positive, mosaic" is a mosaic, and "positive for a VUS" is a VUS."""
    calls = set(map(_as_call, meanings)) - {None}
    if "noncarrier" in calls and calls & {"carrier", "mosaic"}:
        raise Unreadable("It gives two test results that differ")
    return next((call for call in ("vus", "mosaic", "carrier", "noncarrier") if call in calls), None)


def _variant(texts: list[str]) -> Variant | None:
    balanced = (text if text.count("(") == text.count(")") else text.strip("()") for text in texts)
    try:
        return read_variant(" ".join(balanced)) if texts else None
    except MPCError as error:
        raise Unreadable(str(error)) from None


def _tissue_in(tokens: Sequence[Token]) -> Tissue | None:
    """Of several, the one that says most about the germline."""
    named = samples_in(" ".join(token.text for token in tokens if token.kind in ("specimen", "sample", "filler")))
    if "germline" in named or any(token.kind == "mosaic" for token in tokens):  # a "somatic mosaic" is no tumour
        named.discard("tumour")
    elif "tumour" in samples_in(" ".join(token.text for token in tokens if token.kind == "sample")):
        return "tumour"  # even if it was found in blood
    return next((tissue for tissue in ("skin", "blood", "saliva", "tumour") if tissue in named), None)


def _may_be_qualified(tokens: Sequence[Token], phrase: Phrase, around: str) -> bool:
    """Words before a result often change its sense ("may be TP53 positive"), as do any beside a bare "mutation"."""
    calls = [token.text.lower().rstrip("s") for token in tokens if _role_of(token) == "call"]
    return calls == ["mutation"] or (tokens[0].start == phrase.start and not around.startswith(phrase.text))


def _with_words_beside(phrases: Sequence[Phrase], place: int) -> str | None:
    """The result and the words that it runs into, unless they are a cancer: "CF carrier", "negative for malignancy"."""
    before, phrase, after, later = (NOTHING, *phrases, NOTHING, NOTHING)[place : place + 4]
    if before.kind == "name" and not _ends_with_a_cancer(before.text):
        return " ".join(filter(None, [before.text, phrase.lead, phrase.text]))
    following = understand(after.text)
    is_a_diagnosis = following.type is not None or (following.kind == "cancer" and later.kind == "age")
    if after.kind == "name" and (after.lead in ("for", "of") or not is_a_diagnosis):
        return " ".join(filter(None, [phrase.text, after.lead, after.text]))
    return None


def _with_other_test(phrases: Sequence[Phrase], place: int, earlier: Phrase) -> str | None:
    """The result and the test beyond a comma that it may be of: "mammogram, negative", "negative, BRCA only"."""
    phrase, after, later = (*phrases, NOTHING, NOTHING)[place : place + 3]
    if earlier.kind == "name" and _OTHER_TEST.search(earlier.text) and not understand(earlier.text).is_explicit:
        return f"{earlier.text}, {phrase.text}"
    if after.kind == "comma" and "gene" in {one.kind for one in later.tokens} and not _calls_in(later.tokens):
        return f"{phrase.text}, {later.text}"
    return None


def _ends_with_a_cancer(name: str) -> bool:
    return understand(name).type is not None and understand(name.split()[-1]).kind == "cancer"
