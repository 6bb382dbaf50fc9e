"""The one tokenizer of free text. It cuts "d. 41, brain 40, TP53 positive" into phrases, each of one kind."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from mpc_core.terms import ages, dates, hgvs
from mpc_core.terms.diagnoses.codes import ICD9
from mpc_core.terms.diagnoses.scanning import GLEASON, MARKER, STAGE
from mpc_core.terms.patterns import pattern
from mpc_core.terms.treatments import NOT_DONE, PLANNED
from mpc_core.terms.variants import REFERENCE
from mpc_core.terms.words import plain

OTHER_GENES = (
    r"brca|palb2|che?k2|atm|pten|cdh1|stk11|mlh1|msh[26]|pms2|epcam|apc|mutyh|cdkn2a|cdk4|rad51[cd]?|brip1|bard1|nbn|"
    r"nf[12]|rb1|vhl|men1|dicer1|sdh[abcd]|bap1|pot1|hoxb13|smad4|kras|braf|egfr|idh[12]|her2|lynch|hboc|mmr|msi"
)
# Tests of a tumour, of its DNA in the blood, or of the marrow. None of them tests the germline.
TUMOUR_TESTS = (
    r"somatic|ihc|(?:c[tf] ?|circulating (?:tumou?r )?|cell[- ]free )dna|liquid biopsy|guardant(?: ?360)?|caris|"
    r"foundation ?(?:one|medicine)(?: liquid)?(?: cdx)?|tempus(?! x ?g)(?: x[tf])?|msk[- ]impact|oncomine|signatera|"
    r"(?:immuno)?stain(?:ing)?|immunohistochemistry"
)
_CALL = r"positive|negative|pos|neg|[-+]ve"
_MARKER = rf"(?:{MARKER}|triple|(?:hormone|o?estrogen|progesterone)(?: receptors?)?)"
_MASTECTOMY = (
    r"(?:(?:bilateral|bilat\.?|b/l|double|both|left|right|l|r|unilateral|single|contralateral|risk[- ]reducing|"
    r"prophylactic|prevent(?:at)?ive|total|simple|radical|modified|elective|therapeutic|completion|subcutaneous|"
    rf"(?:nipple|skin)[- ]sparing|underwent(?: a)?|s/p|(?:status )?post|(?:{PLANNED.pattern})(?: for)?(?: a)?) ){{0,4}}"
    r"(?:mastectom(?:y|ies)|b?rrm|bpm|cpm)\b"
)
_TREATMENT = (
    r"(?:chemoradi\w+|radiotherapy|radiation(?![- ]induced)(?: therapy)?|chemo(?:therapy)?(?![- ]induced)|x?rt|"
    r"surgery (?:only|alone)|no treatment|untreated)\b"
)
_DOUBT = r"possibl[ey]|probabl[ey]|likely|maybe|presumed|assumed|suspected|query|unconfirmed"
_FEW = r"two|three|four|five|six|seven|eight|nine|ten"
_LENGTH = (
    rf"(?:about |over |[~<>])?(?:\d+(?:\.\d+)?(?:-\d+)?\+?|(?:an?|one|{_FEW}|(?:a )?few|several)(?=[ -]))[ -]?"
    rf"(?:{'|'.join(ages.UNITS.values())})\b\.?"
)
_COUNTED = (
    r"cm|mm|gy|kg|lbs?|cycles|rounds|packs?(?:[- ](?:years?|yrs?))?|children|kids?|child|sons?|daughters?|sisters?|"
    r"brothers?|siblings|boys|girls|miscarriages?|pregnanc(?:y|ies)|polyps|"
    r"(?:positive )?(?:lymph )?nodes(?: (?:positive|negative))?"
)
_ENDS_A_CLAUSE = r"\b(?! (?!at\b|aged?\b|but\b|and\b|in\b|by\b|for\b)[a-z])"
_PARENT = r"(?:mother|father|mom|mum|dad)"

# Each kind, its expression and an example. The first that matches at a place is taken.
_KINDS = (
    ("comma", r"[,;|]|\.(?!\d)", ","),
    (
        "denied",
        rf"(?:not?|[a-z]+n't|never|nearly|almost|without|{NOT_DONE.pattern}|{_DOUBT}|\?) ?"
        r"(?:(?:had|to|have|need|want|get|tolerate|an?|any) ){0,3}"
        rf"(?:{_MASTECTOMY}|(?!treatment){_TREATMENT}(?:(?:/| or ){_TREATMENT})?|(?:dead|died|deceased)\b)"
        rf"|(?:{_MASTECTOMY}|{_TREATMENT})(?: (?:at )?\d\d)?[ (:-]+(?:was )?(?:{NOT_DONE.pattern}){_ENDS_A_CLAUSE}"
        rf"|(?:{PLANNED.pattern})(?: for)? {_TREATMENT}|{_TREATMENT} \(?(?:{PLANNED.pattern}){_ENDS_A_CLAUSE}",
        "no mastectomy",
    ),
    (
        "word",  # what would otherwise look like a result, an age or a date
        rf"(?:{_MARKER}(?:[/&] ?| and )){{0,3}}{_MARKER}[ -]?(?:(?:{_CALL}|mutant|wild ?type)\b|[-+])|{STAGE}|{GLEASON}"
        rf"|cin ?\d\b|[89]\d{{3}}/\d\b|{ICD9}\.\d\d?\b|[cdz]\d\d\.\d+\b|(?-i:C)\d\d\b|her-?2\b|in situ\b|old age\b"
        r"|t?p53[- ]?(?:mutant|mutated|altered)\b|\d(?:st|nd|rd|th)\b|#\d\b|well[- ]diff\w*|h/o\b|r/o\b"
        rf"|(?!{_MASTECTOMY})s/p\b"
        r"|t?p53[- ]wild[- ]?type(?= (?:[a-z]+ )?(?:cancer|ca|[a-z]+oma|[a-z]+emia)\b)"
        r"|(?:early|late|young|adult|childhood)[- ]onset\b|(?-i:[Rr]t)\b\.?(?= (?:breast|lung|kidney|side|ovary))"
        r"|(?:childhood|late|early)(?= (?!(?:and|then|of|from|with)\b|[a-z]+ties\b|teens|childhood)[a-z]{2})"
        r"|(?-i:Br[Cc]a|brCa)\b(?! ?[12]\b)|brca(?= (?:dx |at |@ ?)?\(?\d\d\b)",
        "ER/PR positive",
    ),
    (
        "healthy",
        r"(?:healthy|well|fine|unaffected|in good health|fit and well|cancer[- ]free|"
        r"no (?:known |personal )?(?:history of |hx of |h/o )?(?:cancers?|ca)(?: at all)?)\b(?! (?:syndrome|gene))",
        "no cancer",
    ),
    ("home", r"(?:lives|living|lived) in (?-i:[A-Z]{2})\b", "lives in CA"),
    ("adopted", r"adopted(?:[- ](?:out|away|in(?! \d| infancy)(?:to (?:the |this )?family)?))?\b", "adopted in"),
    (
        "unrelated",
        r"not? (?:a )?(?:blood|biological(?:ly)?|genetic(?:ally)?)[- ]relat\w+|not related(?: by blood)?"
        r"|(?:no[tn][- ](?:biological|blood|by blood)|married[- ]in(?:to the family)?)(?! ?\w)",
        "not a blood relative",
    ),
    ("donor", r"donor[- ](?:egg|sperm|embryo|conceived)\b", "donor egg"),
    (
        "kinship",
        rf"(?:half|step|foster|in[- ]law|by marriage|[mp]aternal(?: side)?|(?:same|different) {_PARENT}|"
        rf"{_PARENT}'?s side|(?:(?:non-)?identical |fraternal |mz |dz )?twin|identical|fraternal)"
        r"(?![\w'-]| (?:of|to|with)\b|(?<=twin) ha[ds]\b| twin)",
        "same mother",
    ),
    ("variant", rf"{REFERENCE.pattern}|(?=c ?\.|\d+[acgt]>){hgvs.DNA.pattern}|{hgvs.EXONS.pattern}", "c.743G>A"),
    (
        "variant",  # also one that is miswritten, so that it gets its error
        rf"(?=p\.|[a-z]{{3}}\d|(?-i:[A-Z]\d{{2,3}}[A-Z*])|[a-z]\d{{3}}[a-z]\b){hgvs.PROTEIN.pattern}"
        r"|[cp]\.\(?[a-z]*\d+(?!'?s\b)[a-z>_+][\w>*+-]*\)?",
        "R337H",
    ),
    (
        "fraction",
        r"(?:[vm]?af|(?:variant )?allel(?:e|ic) (?:fraction|frequency))[ :=]*(?:of |was |is )?"
        r"[~<>]? ?\d*\.?\d+(?:-\d+)? ?(?:%|percent)?|\d*\.?\d+ ?% ?(?:vaf|allele \w+|of (?:the )?reads)\b",
        "VAF 22%",
    ),
    ("share", r"[~<>]?\d+(?:\.\d+)?(?:-\d+)? ?%", "22%"),
    ("low", r"(?:low[- ](?:level|vaf|allele \w+|fraction)|chip|clonal ha?ematopoiesis)\b", "low-level"),
    ("revised", r"(?:(?:down|up)graded|reclassified)(?: (?:to|as))?\b", "downgraded to"),
    ("mosaic", r"mosaic(?:ism)?\b", "mosaic"),
    ("filler", r"found to (?:have|be)\b", "found to have"),
    (
        "tp53",
        r"(?<=for the )(?:known )?(?:mutation|variant) in (?:the |his |her )?family\b",
        "for the variant in family",
    ),
    ("testing", r"(?:carrier|mutation) (?:status|testing|test|analysis)\b", "carrier status"),
    (
        "call",
        rf"(?:{_CALL}|true negative|non-? ?carriers?|not (?:a )?(?:t?p53 )?carriers?|(?:obligate )?carriers?|carries|"
        r"vo?us|(?:variant of )?(?:uncertain|unknown) significance|uncertain variant|inconclusive|wild[- ]?type|"
        r"no (?:t?p53 )?(?:pathogenic )?(?:mutation|variant)s?|not (?:detected|found)|(?:does not|doesn'?t) carry|"
        r"(?:likely benign|benign(?= variant)|(?<=ed as |ed to )benign)(?! (?:tumou?r|lump|cyst|lesion))|untested|"
        r"(?<=53 )(?:wt|class 3)|(?:not|never)(?: yet| been)? tested|pending|awaiting|awaited|declined|not done)\b"
        r"|(?<!\S)\+(?= *(?:$|[,;]))",
        "non-carrier",
    ),
    ("pathogenic", r"(?:(?:likely )?pathogenic|(?<=53 )class [45]|(?-i:L?PV|P/LP))\b", "likely pathogenic"),
    (
        "tp53",
        r"(?:t?p53|lfs|li[- ]fraumeni(?: syndrome)?|(?:family|familial) (?:variant|mutation))(?![a-z\d])",
        "TP53",
    ),
    (
        "gene",
        rf"(?:(?:{OTHER_GENES})(?: ?1(?: ?(?:/|&|and) ?2)?| ?2)?|(?:multi-?|\d+-|(?<=, )\d+ (?=gene))?(?:gene )?panel|"
        rf"(?-i:[A-Z]{{2,6}}\d[A-Z]?)(?=[ :-]*(?:{_CALL}|mutation|variant|carrier|vus)))(?: syndrome)?\b",
        "BRCA1/2",
    ),
    (
        "finding",
        r"(?:mutations?|detected|found|identified|heterozygous|het|normal)\b|\+/-|(?<=[\w(])[-+](?![\w]| \w)"
        r"|(?<=\w)\+(?= )|(?<=53 )\+|(?<=53 )-(?= *(?:$|[,;]))",
        "mutation",
    ),
    ("sample", rf"(?:germ ?line|saliva|buccal|fibroblasts?|{TUMOUR_TESTS})\b", "saliva"),
    ("specimen", r"(?:blood|skin|tumou?r|(?:bone )?marrow)\b", "blood"),
    ("testing", r"(?:test(?:ed|ing|s)?|results?|sequencing)\b", "tested"),
    (
        "filler",
        r"(?:genetic|gene|dna|variants?|status|confirmed|known|showed|shows|also|only|biopsy|tissue|sample|cultured|"
        r"predictive|cascade|single[- ]site|site[- ]specific|invitae|ambry|genedx|"
        r"inherited|deleterious|documented|reportedly|missense|nonsense|frameshift|truncating|splice(?:[- ]site)?|"
        r"swab|incl(?:uding)?|de novo|same|(?-i:[Aa]ll|[Bb]oth)(?= (?:neg|pos))|(?:exon|intron) \d+)\b",
        "confirmed",
    ),
    (
        "hedge",  # also a consumer's test, which a clinical lab has to confirm
        rf"(?:not?|never|absent|unlikely|ruled out|excluded|{_DOUBT}|(?:risk|chance) (?:of|for)(?: being)?|"
        r"(?:family history|fhx?) of|in (?:the |his |her )?family|"
        r"false(?=[- ](?:pos|neg))|23 ?andme|ancestry ?dna|direct[- ]to[- ]consumer)\b|\?",
        "possibly",
    ),
    (
        "death",
        rf"(?:{ages.DIED}|killed|passed(?= (?:at|in) (?:her |his )?\d)|d(?=[ .]|\d|$))(?![a-z])\.?"
        r"|†|stillb(?:orn|irth)\b",
        "d.",
    ),
    ("alive", r"(?:alive(?: (?:and|&) well)?|living|[al] ?[&/+] ?w)\b", "A&W"),
    ("birth", r"(?:b\.?|born(?: in| on)?|dob:?) ?(?=\d{4}|\d\d?[/. ]\w+[/. ]\d)", "b. 1970"),
    (
        "mastectomy",
        rf"{_MASTECTOMY}(?: \(?(?:bilateral|both|left|right|done|performed|{PLANNED.pattern})\b(?! breast)\)?)?",
        "bilateral mastectomy",
    ),
    ("earlier", rf"(?:after|post|following|from|due to|in(?: the)?)[- ]{_TREATMENT}(?: field)?", "after radiation"),
    ("treatment", _TREATMENT, "chemo"),
    ("ancestry", r"(?:south(?:ern|-?east(?:ern)?)?|s\.) brazil(?:ian)?(?: ancestry| origin)?\b", "southern Brazil"),
    ("sex", r"(?:female|male|woman|man|girl|boy|[fm])(?![\w-]|\.\w)", "F"),
    ("now", r"(?:now|currently|current age)\b", "now"),
    (
        "span",  # a length of time, which is no age
        rf"(?:within|after|for|x|(?:lived|survived)(?: another)?|survivor(?: of| for)?|ned|remission|married|"
        rf"last|past|every) {_LENGTH}(?! old)(?: (?:of|after|from) (?:dx|diagnosis))?"
        rf"|{_LENGTH}[ -](?:ago|later|earlier|older|younger|apart|out|survivor|survival|pregnant|gestation|history|hx|"
        r"(?:in |of )?remission|clear|ned|(?:cancer|disease)[- ]free|"
        r"(?:after|before|post|since|from)(?:[ -](?:dx|diagnosis|surgery|treatment))?)\b(?: than \w+)?"
        rf"|{_LENGTH}(?= (?:[a-z]+ ){{1,3}}survivor)|(?:older|younger) by {_LENGTH}"
        r"|(?:when|while|before|after) (?:the )?(?:patient|pt|proband|i) (?:was|turned) \d+",
        "10 yr survivor",
    ),
    ("undated", r"(?:age|year|cause)(?: of death)? ?(?:unknown|not known|unk\b|\?)|unknown (?:age|cause)", "age ?"),
    (
        "count",
        rf"(?:\d+(?:\.\d+)?|no|one|{_FEW}) ?(?:{_COUNTED})(?!\w)|g\dp\d\b|\d (?:primaries|cancers):",
        "3 children",
    ),
    (
        "times",
        r"[x×] ?[2-5]\b|[2-5] ?(?:[x×]|times)(?![a-z])|twice\b"
        r"|(?:[2-5]|two|three)(?= (?:[^\W\d]+ ){0,2}(?:cancers|primaries|tumou?rs|[a-z]+omas)\b)",
        "x2",
    ),
    ("date", dates.IN_A_SENTENCE.pattern, "March 1990"),
    ("age", ages.IN_A_SENTENCE.pattern, "late 40s"),
    ("diagnosed", r"(?:dx'?d?|diagnosed|diagnosis|onset)(?![a-z])\.?", "dx"),
    ("and", r"(?:and\b|then\b|[&+/])", "and"),
    (
        "idle",
        r"(?:at|age[ds]?|in|on|of|for|from|by|with|the|an?|had|has|her|his|their|treated|is|was|are)(?![a-z'-])\.?"
        r"|w/(?!o)|[-@:=()\[\]\"*]",
        "at",
    ),
    ("word", r"(?:[^\W\d]{5,}|bc|oc|ca)(?=\d\d?\b)|[^\s,;@:=()\[\]?]+", "breast"),
)
_PATTERNS = [(kind, pattern(source, example, re.I)) for kind, source, example in _KINDS]
_LIFE_SPAN = pattern(r"^\W*(\d{4}) ?- ?(\d{4})\b[ ),]*", "(1960-2005)")
# After a word, a capital D tells of a death only before an age or a year.
_LETTER_OF_A_NAME = pattern(r"D\b(?!\.? ?(?:at |aged? |in )?[~<>]?\d)|(?i:(?<=vitamin )|(?<=vit ))[Dd]\b", "vitamin D")
_OF_A_LAB = {"tp53", "gene", "call", "pathogenic", "variant", "fraction", "mosaic", "low", "sample", "revised"}
# These belong to a lab's result only beside one: "in blood", but "blood cancer".
_NEAR_A_LAB = {"specimen", "testing", "filler", "hedge", "finding", "share"}
_BETWEEN = {"idle", "and"}
_LISTS_OF_GENES = (["gene", "comma", "gene"], ["gene", "comma", "tp53"])
_OF_ALL = {"healthy", "alive", "death", "lab", "sex", "adopted", "unrelated"}


class Token(NamedTuple):
    kind: str
    text: str
    start: int = 0
    end: int = 0


class Phrase(NamedTuple):
    """A `name` is a row of words, a `lab` phrase keeps its `tokens`, and any other kind is a single token.

    `lead` is the small word or the bracket just before it, such as "at".
    """

    kind: str
    text: str = ""
    start: int = 0
    end: int = 0
    lead: str = ""
    tokens: tuple[Token, ...] = ()


NOTHING = Phrase("comma")


@lru_cache(maxsize=5_000)
def phrases_in(text: str) -> tuple[str, tuple[Phrase, ...]]:
    """The text in plain characters, to which each `start` and `end` refers, and its phrases."""
    text = _LIFE_SPAN.sub(r"b. \1 d. \2, ", plain(text).replace("’", "'"))
    phrases: list[Phrase] = []
    lead = ""
    for kind, tokens in _grouped(_with_labs(_tokens_in(text))):
        start, end = tokens[0].start, tokens[-1].end
        if kind in ("name", "lab") and text.count("(", start, end) > text.count(")", start, end):
            end += text[end : end + 1] == ")"
        if kind == "idle":
            lead = tokens[0].text.lower() if lead != "at" else lead
            continue
        if phrases and kind in _OF_ALL and _means_everyone(phrases[-1], text):
            phrases[-1] = phrases[-1]._replace(kind="all")
        phrases.append(Phrase(kind, text[start:end].strip(), start, end, lead, tuple(tokens)))
        lead = ""
    return text, tuple(phrases)


def _means_everyone(phrase: Phrase, text: str) -> bool:
    return phrase.text.lower() in ("all", "both") and (phrase.text != "ALL" or text.isupper())


def _tokens_in(text: str) -> list[Token]:
    tokens: list[Token] = []
    place = 0
    while place < len(text):
        found = ((kind, match) for kind, form in _PATTERNS if (match := form.match(text, place)) and match[0])
        kind, match = next(found, ("idle", None)) if text[place] != " " else ("", None)
        end = match.end() if match else place + 1
        if kind == "death" and tokens and tokens[-1].kind == "word" and _LETTER_OF_A_NAME.match(text, place):
            kind, end = "word", place + 1
        if kind:
            tokens.append(Token(kind, text[place:end], place, end))
        if [token.kind for token in tokens[-3:]] in _LISTS_OF_GENES:
            tokens[-2] = tokens[-2]._replace(kind="and")
        place = end
    return tokens


def _with_labs(tokens: list[Token]) -> list[tuple[str, list[Token]]]:
    """The tokens one by one, but for those of each lab's result, which come together."""
    groups: list[tuple[str, list[Token]]] = []
    runs = [list(run) for _, run in groupby(tokens, lambda one: one.kind in _OF_A_LAB | _NEAR_A_LAB | _BETWEEN)]
    for place, run in enumerate(runs):
        before = runs[place - 1][-1].kind if place else "comma"
        after = runs[place + 1][0].kind if place + 1 < len(runs) else "comma"
        follows_a_lab = [kind for kind, _ in groups[-2:]] == ["lab", "comma"]
        first, last = _lab_within(run, before, after, follows_a_lab)
        singles = [("word" if one.kind in _NEAR_A_LAB else one.kind, [one]) for one in run]
        groups += singles[:first] + [("lab", run[first:last])] * (last > first) + singles[last:]
    return groups


def _lab_within(run: Sequence[Token], before: str, after: str, follows_a_lab: bool) -> tuple[int, int]:
    """Where a result starts and ends in a run of tokens that could be one, given the kinds on either side."""
    kinds = [one.kind for one in run]
    has_test = "testing" in kinds and "word" not in (before, after)
    is_afterthought = follows_a_lab and after == "comma" and not {"specimen", "share", "finding"}.isdisjoint(kinds)
    if _OF_A_LAB.isdisjoint(kinds) and not has_test and not is_afterthought:
        return 0, 0
    first, last = 0, len(run)
    ends_a_name = {"specimen", "filler"} if before == "word" and "testing" not in kinds else set()
    while kinds[first] in _BETWEEN | ends_a_name:
        first += 1
    starts_a_name = {"hedge", "specimen", "share"} if after == "word" else {"specimen"} if after == "age" else set()
    while last > first and kinds[last - 1] in _BETWEEN | starts_a_name:
        if kinds[last - 1] == "specimen" and run[last - 2].text.lower() in ("in", "on", "from") and after == "age":
            break
        last -= 1
    return first, last


def _grouped(groups: list[tuple[str, list[Token]]]) -> Iterator[tuple[str, list[Token]]]:
    """Words that follow each other make a name, with the small words between them: "cancer of the lung"."""
    for is_wordy, run in groupby(groups, lambda group: group[0] in {"word", *_BETWEEN}):
        row = list(run)
        words = [place for place, (kind, _) in enumerate(row) if kind == "word"] if is_wordy else []
        if words:
            row[words[0] : words[-1] + 1] = [("name", [token for _, (token,) in row[words[0] : words[-1] + 1]])]
        yield from row
