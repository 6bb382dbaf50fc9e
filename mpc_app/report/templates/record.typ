// The record: one page, and further sheets only for what cannot be read at that size.
#import "common.typ": *
#let record = report.record

// Points on paper for each unit of a pedigree, whose labels are 12 units high.
#let (smallest, largest) = (0.48pt, 0.75pt)

#let who = if report.person == none [Name: #blank(7cm)] else [Person *#report.person* in family *#report.family*]

#let summary = {
  masthead[TP53 cancer risk: for the record][#who]
  block(width: 100%, fill: shade, inset: 7pt, text(size: 10.5pt, weight: "bold", record.result))
  par(record.inputs.map(((name, value)) => [#box[#name:] *#value*]).join(h(1.5em, weak: true)))
  if record.chart != none {
    let narrow = record.pedigrees != ()
    let rows = record.risks.map(row => row.map(cell => if narrow { cell.replace(" (", "\n(") } else { cell }))
    let risks = [
      == #record.risk_title
      #numbers(rows, (left: 0pt, right: if narrow { 6pt } else { 30pt }, y: 3.5pt))
      #block(above: 5pt, text(size: 0.88em, record.risk_notes))
    ]
    let chart = [
      == #record.chart_title
      #picture(record.chart, record.chart_title, width: 100%)
    ]
    if narrow {
      block(above: 1.4em, grid(columns: (1fr, 240pt), column-gutter: 10pt, risks, chart))
    } else { risks + chart }
  }
}

#let criteria = [
  == Testing criteria
  #let rows = record.criteria.map(((name, status, why)) => (name, strong(status), why))
  #if rows != () { grid(columns: 3, column-gutter: 8pt, row-gutter: 6pt, ..rows.flatten()) }
  #record.criteria_notes
]

#let assumptions(lines) = [
  == Assumptions
  #if lines == () [None were needed for missing data.] else { list(..lines) }
]

#let small-print = [
  == Model and limits
  #set text(size: 0.88em)
  *Model #report.model.* #record.provenance #strong(report.warnings.join(" "))

  #record.limits
  #if report.missing_glyphs [*Some characters print as boxes, as the computer that made this has no font for them.*]
]

#let scale-to(drawing, width, height) = calc.min(largest, width / drawing.width, height / drawing.height)

#let pedigree(caption, body) = [
  == Pedigree
  #caption
  #block(above: 4pt, width: 100%, align(center, body))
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
      #for (name, facts) in record.people { par[*#name:* #facts] }
    ]
  }
}

#let record-pages(room) = context {
  let height(body) = measure(block(width: room.width, body)).height
  let whole = record.pedigrees.at(0, default: none)
  let space-beside(notes) = room.height - height(summary + pedigree([Caption], none) + criteria + notes + small-print) - 8pt
  let fits(drawing, notes) = scale-to(drawing, room.width, space-beside(notes)) >= smallest

  // A long list of assumptions gives way to the pedigree.
  let listed = assumptions(record.assumptions)
  let spills = whole != none and height(listed) > 80pt and not fits(whole, listed)
  let notes = if spills { assumptions(([Some data are missing. The assumptions made are listed on the next page.],)) } else { listed }
  let shown = record.pedigrees.find(drawing => fits(drawing, notes))

  summary
  if shown != none {
    let caption = [The frame marks this person. #if shown != whole [#shown.caption The whole family is attached.]]
    pedigree(caption, picture(shown.svg, "Pedigree", width: shown.width * scale-to(shown, room.width, space-beside(notes))))
  } else if whole != none {
    pedigree([It is too large for this page, and is attached.], none)
  }
  criteria
  notes
  small-print
  if spills { page(listed) }
  if shown != whole { whole-pedigree(whole, room) }
}
