# A story for europe.yaml: eulermotion render europe.yaml --story europe-story.yaml -o talk.mp4
hold: auto
transition: auto
slides:
  - {step: "1958", show: [EU], caption: Six countries found the European Economic Community}
  - {step: "1958", caption: All six are already in NATO}
  - {step: "1995", caption: "By 1995 the Six are fifteen, and Schengen opens its borders"}
  - {step: "1999", focus: Euro, caption: Eleven of them adopt the euro}
  - {step: "2004", caption: "Ten countries join the EU, and seven join NATO"}
  - {step: "2015", focus: EU \ NATO, caption: Six members of the EU stay out of NATO}
  - step: "2020"
    focus: UK
    caption: One country leaves
    notes: {UK: "Out of the EU, still in NATO"}
  - step: "2024"
    focus: [Finland, Sweden]
    caption: Finland and Sweden join NATO
  - step: "2026"
    focus: EU \ NATO
    zoom: true
    caption: That leaves four
    notes: {Austria: Neutral by law since 1955}
  - {step: "2026", caption: "Four clubs, and no two with the same members"}
