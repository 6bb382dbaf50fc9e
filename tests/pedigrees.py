"""Random pedigrees for property tests: loops, twins, single parents and gaps in the record included."""

from dataclasses import replace

from hypothesis import strategies as st

from mpc_core.cohort.people import Cancer, Family, Person

ages = st.integers(0, 95).map(float)
cancers = st.builds(
    Cancer, st.sampled_from(["breast", "osteosarcoma", "other", "benign", None]), ages | ages | st.none()
)


@st.composite
def families(draw, most=7, family_id="f"):
    people = []
    for number in range(draw(st.integers(1, most))):
        person = Person(
            str(number + 1),
            sex=draw(st.sampled_from(["female", "male"])),
            genotype=draw(st.sampled_from([None, None, None, "carrier", "noncarrier"])),
            age=draw(ages | ages | st.none()),
            cancers=tuple(draw(st.lists(cancers, max_size=3))) if draw(st.booleans()) else (),
        )
        if people and people[-1].father and people[-1].mother and not people[-1].twin and draw(st.integers(0, 4)) == 0:
            people[-1] = twin = replace(people[-1], twin=f"t{number}")
            shared = {name: getattr(twin, name) for name in ("father", "mother", "sex", "genotype", "twin")}
            person = replace(person, **shared)
        elif draw(st.integers(0, 4)):
            men, women = ([other.id for other in people if other.sex == sex] or [None] for sex in ("male", "female"))
            person = replace(person, father=draw(st.sampled_from(men)), mother=draw(st.sampled_from(women)))
        people.append(person)
    people = [replace(person, sex=None) if draw(st.integers(0, 7)) == 0 else person for person in people]
    chosen = draw(st.integers(0, len(people) - 1))
    first = Cancer("osteosarcoma", float(draw(st.integers(0, 79))))
    people[chosen] = replace(people[chosen], proband=True, cancers=(first, *people[chosen].cancers[:2]))
    return Family(family_id, tuple(people))
