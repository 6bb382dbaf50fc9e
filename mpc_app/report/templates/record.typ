// The record: one page, and further sheets only for what cannot be read at that size.
#import "common.typ": *
#let record = report.record

// Points on paper for each unit of a pedigree, whose labels are 12 units high.
#let (smallest, largest) = (0.48pt, 0.65pt)
#let gutter = 12pt
// The share of the page's width that a pedigree takes when there is text beside it.
#let pedigree-shares = (0.5, 0.63)

#let who = if report.person == none [Name: #blank(7cm)] else [Person *#report.person* in family *#report.family*]
#let facts(list) = list.map(fact => [#box[#fact.name:] *#fact.value*]).join(h(1.5em, weak: true))

#let risk-table(risks) = numbers(risks.periods, (left: 0pt, right: 4pt, y: 0.3em), continued: risks.by_type)

#let summary = {
  masthead[TP53 cancer risk: for the record][#who]
  par(facts(record.inputs))
  block(width: 100%, fill: shade, inset: 6pt, {
    text(size: 1.25em, weight: "bold", record.result)
    if record.cautions != () { block(above: 0.7em, record.cautions.join(" ")) }
    if record.papers_figure != none { block(above: 0.7em, record.papers_figure) }
  })
  if record.risks != none {
    let (chart, notes) = record.risks
    block(above: 1.1em, grid(
      columns: (1fr, 185pt),
      column-gutter: gutter,
      [
        == #record.risks.periods.title
        #text(size: 8pt, risk-table(record.risks))
        #block(above: 0.6em, fine(notes.join(" ")))
      ],
      [
        == #chart.title
        #picture(chart.svg, chart.title, width: 100%)
      ],
    ))
  }
}

#let reasons = {
  if record.why != none [
    == #record.why.title
    #list(..record.why.lines)
  ]
  if record.criteria + record.reasons_to_test != () [
    == Criteria and reasons to test
    #list(..record.criteria.map(fact => [*#fact.name* #fact.value]), ..record.reasons_to_test)
  ]
}

#let checks = surveillance(record.surveillance, 0.25em)

#let assumptions(lines) = [
  == Assumptions
  #if lines == () [None were needed for missing data.] else { list(..lines) }
]

// A pedigree needs the room that a list would take.
#let limits = if record.pedigrees != () { record.limits.map(limit => [•~#limit]).join(" ") } else {
  let half = calc.floor(record.limits.len() / 2)
  grid(columns: (1fr, 1fr), column-gutter: gutter, list(..record.limits.slice(0, half)), list(..record.limits.slice(half)))
}

#let small-print = [
  == Model and limits
  #fine[*Model #report.model.* #report.provenance #limits]
  #if report.missing_glyphs [*Some characters print as boxes, as the computer that made this has no font for them.*]
]

#let scale-to(drawing, width, height) = calc.min(largest, width / drawing.width, height / drawing.height)

#let pedigree(caption, body) = [
  == Pedigree
  #caption
  #block(above: 3pt, width: 100%, align(center, body))
]

#let whole-pedigree(drawing, room) = {
  let upright = scale-to(drawing, room.width, room.height - 50pt)
  let sideways = scale-to(drawing, room.height, room.width - 50pt)
  let scale = calc.max(upright, sideways)
  let caption = if scale < smallest [Enlarge it on a screen to read the labels, or see the list that follows.]
  page(flipped: sideways > upright, pedigree(
    [The whole family. #caption],
    picture(drawing.svg, "Pedigree of the whole family", width: drawing.width * scale),
  ))
  if scale < smallest {
    page(columns: 2)[
      == Everyone in the family
      #set text(size: 7.5pt)
      #set par(hanging-indent: 1em, spacing: 0.6em)
      #for (name, value) in record.people { par[*#name:* #value] }
    ]
  }
}

#let side-by-side(left, right, share: 0.5) = block(
  above: 1.1em,
  grid(columns: (share * 1fr, (1 - share) * 1fr), column-gutter: gutter, left, right),
)
#let words(notes) = if checks == none { side-by-side(reasons, notes) } else { side-by-side(reasons + notes, checks) }

// The page with this drawing at its largest, beside the words or above them. None if it would be too small to read.
#let with-pedigree(drawing, notes, room) = {
  let caption = [The frame marks this person. #if drawing.caption != "" [#drawing.caption The whole family is attached.]]
  let beside(share) = (
    width: (room.width - gutter) * share,
    around: drawn => side-by-side(pedigree(caption, drawn) + notes, reasons + checks, share: share),
  )
  let above = (width: room.width, around: drawn => pedigree(caption, drawn) + words(notes))
  let best = (scale: smallest - 0.001pt, page: none)
  for (width, around) in (..pedigree-shares.map(beside), above) {
    let whole-page(drawn) = summary + around(drawn) + small-print
    // A box as tall as the page is the tallest thing in its row, so what is measured beyond it is all the rest.
    let the-rest = height-of(whole-page(box(width: 1pt, height: room.height)), room) - room.height
    let scale = scale-to(drawing, width, room.height - the-rest - 1pt)
    if scale > best.scale and height-of(whole-page(none), room) <= room.height {
      best = (scale: scale, page: whole-page(picture(drawing.svg, "Pedigree", width: drawing.width * scale)))
    }
  }
  best.page
}

#let family-pages(room) = context {
  let (whole, listed) = (record.pedigrees.first(), assumptions(record.assumptions))
  // A long list of assumptions gives way to the pedigree.
  let pointer = assumptions(([Some data are missing. The assumptions made are listed on the next page.],))
  let places = if height-of(listed, room) > 50pt { (listed, pointer) } else { (listed,) }
  let choices = record.pedigrees.map(drawing => places.map(notes => (drawing: drawing, notes: notes))).flatten()
  let chosen = choices.find(choice => with-pedigree(choice.drawing, choice.notes, room) != none)

  if chosen == none {
    chosen = (drawing: none, notes: places.last())
    summary + words(chosen.notes + pedigree([It is too large for this page, and is attached.], none)) + small-print
  } else {
    with-pedigree(chosen.drawing, chosen.notes, room)
  }
  if chosen.notes != listed { page(listed) }
  if chosen.drawing != whole { whole-pedigree(whole, room) }
}

#let record-pages(room) = if record.pedigrees == () {
  on-one-page(summary + words(assumptions(record.assumptions)) + small-print, room, (9pt, 8.5pt, 8pt))
} else {
  set text(size: 8pt)
  family-pages(room)
}
