// The record: one page, and further sheets only for what cannot be read at that size.
#import "common.typ": *
#let record = report.record

// Points on paper for each unit of a pedigree, whose labels are 12 units high.
#let (smallest, largest) = (0.48pt, 0.75pt)
// Sheets overlap by more than the widest label, so that everyone is whole on one of them.
#let (overlap, most-sheets) = (190, 24)

#let who = if report.person == none [Name: #blank(7cm)] else [Person *#report.person* in family *#report.family*]

#let summary = {
  masthead[TP53 cancer risk: for the record][#who]
  block(width: 100%, fill: shade, inset: 7pt, text(size: 11pt, weight: "bold", record.result))
  let inputs = [
    == Inputs
    #grid(columns: 2, column-gutter: 8pt, row-gutter: 6pt, ..record.inputs.map(((name, value)) => (name, strong(value))).flatten())
  ]
  if record.chart == none { inputs } else {
    grid(columns: (1fr, 1.9fr), column-gutter: 12pt, inputs, [
      == #record.risk_title
      #numbers(record.risks, inset: 3pt)
      #block(above: 5pt, text(size: 7.5pt, record.risk_notes))
    ])
    [== #record.chart_title]
    picture(record.chart, record.chart_title, width: 100%)
  }
}

#let criteria = [
  == Testing criteria
  #if record.criteria == () [
    Not assessed. The classic and Chompret criteria need the cancer types and the relatives: use the Family page.
  ] else {
    let rows = record.criteria.map(((name, status, why)) => (name, strong(status), why))
    grid(columns: 3, column-gutter: 8pt, row-gutter: 6pt, ..rows.flatten())
  }
]

#let assumptions(lines) = [
  == Assumptions
  #if lines == () [None were needed for missing data.] else { list(..lines) }
]

#let small-print = [
  == Model and limits
  #set text(size: 7.5pt)
  *Model #report.model.* #record.provenance #strong(report.warnings.join(" "))

  #record.limits
  #if report.missing_glyphs [*Some characters print as boxes, as the computer that made this has no font for them.*]
]

#let sheets-of(drawing, room) = {
  let fit = calc.min(largest, room.width / drawing.width, room.height / drawing.height)
  let scale = calc.max(smallest, fit)
  let starts(length, space) = {
    let count = calc.max(1, calc.ceil((length - overlap) / (space / scale - overlap) - 1e-6))
    range(count).map(index => if count == 1 { 0pt } else { index * (length * scale - space) / (count - 1) })
  }
  let (xs, ys) = (starts(drawing.width, room.width), starts(drawing.height, room.height))
  (scale: scale, across: xs.len(), corners: ys.map(y => xs.map(x => (x: x, y: y))).flatten())
}

#let whole-pedigree(drawing, sheets, room) = for (index, corner) in sheets.corners.enumerate() {
  page(flipped: true, {
    let count = sheets.corners.len()
    [== Pedigree of family #report.family#if count > 1 [, sheet #(index + 1) of #count]]
    if count > 1 [The sheets overlap. Lay them from left to right, #sheets.across in a row.]
    let whole = picture(drawing.svg, "Pedigree", width: drawing.width * sheets.scale, height: drawing.height * sheets.scale)
    let size = (width: drawing.width * sheets.scale, height: drawing.height * sheets.scale)
    block(..room, clip: true, place(top + left, dx: -corner.x, dy: -corner.y, box(..size, whole)))
  })
}

#let record-pages(room) = context {
  let height(body) = measure(block(width: room.width, body)).height
  let sideways = (width: room.height, height: room.width - 60pt)
  let whole = record.pedigrees.at(0, default: none)
  let pedigree(caption, body) = [
    == Pedigree
    #report.person is in the frame. #caption
    #block(above: 4pt, width: 100%, align(center, body))
  ]
  let left-by(notes) = room.height - height(summary + pedigree("", none) + criteria + notes + small-print) - 16pt
  let listed = assumptions(record.assumptions)
  let spills = height(listed) > 70pt and left-by(listed) < if whole == none { 0pt } else { 230pt }
  let notes = if spills { assumptions(([There are #record.assumptions.len(). They are listed on the next page.],)) } else { listed }
  let space = left-by(notes)
  let scale(drawing) = calc.min(largest, room.width / drawing.width, space / drawing.height)
  let shown = record.pedigrees.find(drawing => scale(drawing) >= smallest)
  let sheets = if shown != whole { sheets-of(whole, sideways) }
  let attached = sheets != none and sheets.corners.len() <= most-sheets
  let rest = if attached [The whole family follows this page.] else [The whole family is too large to print.]

  summary
  if shown != none {
    let drawn = picture(shown.svg, "Pedigree", width: shown.width * scale(shown))
    pedigree(if shown != whole [#shown.caption #rest], drawn)
  } else if whole != none [
    == Pedigree
    #rest
  ]
  criteria
  notes
  small-print
  if spills { page(listed) }
  if attached { whole-pedigree(whole, sheets, sideways) }
}
