# Membership at the end of each year, and at the start of 2026. Before 1993, EU stands for the
# European Communities, and before 1990 Germany for West Germany. Euro is the euro area, and
# Schengen the countries that apply its rules. Countries go by their present names.
title: Europe's overlapping clubs
steps:
  - label: "1958"
    caption: Six countries found the European Economic Community
    sets:
      EU: [Belgium, France, Germany, Italy, Luxembourg, Netherlands]
      NATO: [Belgium, Canada, Denmark, France, Germany, Greece, Iceland, Italy, Luxembourg,
        Netherlands, Norway, Portugal, Türkiye, UK, USA]
  - label: "1973"
    caption: Denmark, Ireland and the UK join the Community
    sets:
      EU: [Belgium, Denmark, France, Germany, Ireland, Italy, Luxembourg, Netherlands, UK]
      NATO: [Belgium, Canada, Denmark, France, Germany, Greece, Iceland, Italy, Luxembourg,
        Netherlands, Norway, Portugal, Türkiye, UK, USA]
  - label: "1986"
    caption: Greece, Portugal and Spain have joined
    sets:
      EU: [Belgium, Denmark, France, Germany, Greece, Ireland, Italy, Luxembourg, Netherlands,
        Portugal, Spain, UK]
      NATO: [Belgium, Canada, Denmark, France, Germany, Greece, Iceland, Italy, Luxembourg,
        Netherlands, Norway, Portugal, Spain, Türkiye, UK, USA]
  - label: "1995"
    caption: Schengen opens its borders; Austria, Finland and Sweden join the EU
    sets:
      EU: [Austria, Belgium, Denmark, Finland, France, Germany, Greece, Ireland, Italy, Luxembourg,
        Netherlands, Portugal, Spain, Sweden, UK]
      NATO: [Belgium, Canada, Denmark, France, Germany, Greece, Iceland, Italy, Luxembourg,
        Netherlands, Norway, Portugal, Spain, Türkiye, UK, USA]
      Schengen: [Belgium, France, Germany, Luxembourg, Netherlands, Portugal, Spain]
  - label: "1999"
    caption: Eleven countries adopt the euro
    sets:
      EU: [Austria, Belgium, Denmark, Finland, France, Germany, Greece, Ireland, Italy, Luxembourg,
        Netherlands, Portugal, Spain, Sweden, UK]
      NATO: [Belgium, Canada, Czechia, Denmark, France, Germany, Greece, Hungary, Iceland, Italy,
        Luxembourg, Netherlands, Norway, Poland, Portugal, Spain, Türkiye, UK, USA]
      Schengen: [Austria, Belgium, France, Germany, Italy, Luxembourg, Netherlands, Portugal, Spain]
      Euro: [Austria, Belgium, Finland, France, Germany, Ireland, Italy, Luxembourg, Netherlands,
        Portugal, Spain]
  - label: "2001"
    caption: The Nordic countries enter Schengen
    sets:
      EU: [Austria, Belgium, Denmark, Finland, France, Germany, Greece, Ireland, Italy, Luxembourg,
        Netherlands, Portugal, Spain, Sweden, UK]
      NATO: [Belgium, Canada, Czechia, Denmark, France, Germany, Greece, Hungary, Iceland, Italy,
        Luxembourg, Netherlands, Norway, Poland, Portugal, Spain, Türkiye, UK, USA]
      Schengen: [Austria, Belgium, Denmark, Finland, France, Germany, Greece, Iceland, Italy,
        Luxembourg, Netherlands, Norway, Portugal, Spain, Sweden]
      Euro: [Austria, Belgium, Finland, France, Germany, Greece, Ireland, Italy, Luxembourg,
        Netherlands, Portugal, Spain]
  - label: "2004"
    caption: Ten countries join the EU, and seven join NATO
    sets:
      EU: [Austria, Belgium, Cyprus, Czechia, Denmark, Estonia, Finland, France, Germany, Greece,
        Hungary, Ireland, Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands, Poland,
        Portugal, Slovakia, Slovenia, Spain, Sweden, UK]
      NATO: [Belgium, Bulgaria, Canada, Czechia, Denmark, Estonia, France, Germany, Greece, Hungary,
        Iceland, Italy, Latvia, Lithuania, Luxembourg, Netherlands, Norway, Poland, Portugal,
        Romania, Slovakia, Slovenia, Spain, Türkiye, UK, USA]
      Schengen: [Austria, Belgium, Denmark, Finland, France, Germany, Greece, Iceland, Italy,
        Luxembourg, Netherlands, Norway, Portugal, Spain, Sweden]
      Euro: [Austria, Belgium, Finland, France, Germany, Greece, Ireland, Italy, Luxembourg,
        Netherlands, Portugal, Spain]
  - label: "2009"
    caption: Schengen has spread east and taken in Switzerland
    sets:
      EU: [Austria, Belgium, Bulgaria, Cyprus, Czechia, Denmark, Estonia, Finland, France, Germany,
        Greece, Hungary, Ireland, Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands, Poland,
        Portugal, Romania, Slovakia, Slovenia, Spain, Sweden, UK]
      NATO: [Albania, Belgium, Bulgaria, Canada, Croatia, Czechia, Denmark, Estonia, France,
        Germany, Greece, Hungary, Iceland, Italy, Latvia, Lithuania, Luxembourg, Netherlands,
        Norway, Poland, Portugal, Romania, Slovakia, Slovenia, Spain, Türkiye, UK, USA]
      Schengen: [Austria, Belgium, Czechia, Denmark, Estonia, Finland, France, Germany, Greece,
        Hungary, Iceland, Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands, Norway, Poland,
        Portugal, Slovakia, Slovenia, Spain, Sweden, Switzerland]
      Euro: [Austria, Belgium, Cyprus, Finland, France, Germany, Greece, Ireland, Italy, Luxembourg,
        Malta, Netherlands, Portugal, Slovakia, Slovenia, Spain]
  - label: "2015"
    caption: All three Baltic states now use the euro
    sets:
      EU: [Austria, Belgium, Bulgaria, Croatia, Cyprus, Czechia, Denmark, Estonia, Finland, France,
        Germany, Greece, Hungary, Ireland, Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands,
        Poland, Portugal, Romania, Slovakia, Slovenia, Spain, Sweden, UK]
      NATO: [Albania, Belgium, Bulgaria, Canada, Croatia, Czechia, Denmark, Estonia, France,
        Germany, Greece, Hungary, Iceland, Italy, Latvia, Lithuania, Luxembourg, Netherlands,
        Norway, Poland, Portugal, Romania, Slovakia, Slovenia, Spain, Türkiye, UK, USA]
      Schengen: [Austria, Belgium, Czechia, Denmark, Estonia, Finland, France, Germany, Greece,
        Hungary, Iceland, Italy, Latvia, Liechtenstein, Lithuania, Luxembourg, Malta, Netherlands,
        Norway, Poland, Portugal, Slovakia, Slovenia, Spain, Sweden, Switzerland]
      Euro: [Austria, Belgium, Cyprus, Estonia, Finland, France, Germany, Greece, Ireland, Italy,
        Latvia, Lithuania, Luxembourg, Malta, Netherlands, Portugal, Slovakia, Slovenia, Spain]
  - label: "2020"
    caption: The UK leaves the EU
    sets:
      EU: [Austria, Belgium, Bulgaria, Croatia, Cyprus, Czechia, Denmark, Estonia, Finland, France,
        Germany, Greece, Hungary, Ireland, Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands,
        Poland, Portugal, Romania, Slovakia, Slovenia, Spain, Sweden]
      NATO: [Albania, Belgium, Bulgaria, Canada, Croatia, Czechia, Denmark, Estonia, France,
        Germany, Greece, Hungary, Iceland, Italy, Latvia, Lithuania, Luxembourg, Montenegro,
        N. Macedonia, Netherlands, Norway, Poland, Portugal, Romania, Slovakia, Slovenia, Spain,
        Türkiye, UK, USA]
      Schengen: [Austria, Belgium, Czechia, Denmark, Estonia, Finland, France, Germany, Greece,
        Hungary, Iceland, Italy, Latvia, Liechtenstein, Lithuania, Luxembourg, Malta, Netherlands,
        Norway, Poland, Portugal, Slovakia, Slovenia, Spain, Sweden, Switzerland]
      Euro: [Austria, Belgium, Cyprus, Estonia, Finland, France, Germany, Greece, Ireland, Italy,
        Latvia, Lithuania, Luxembourg, Malta, Netherlands, Portugal, Slovakia, Slovenia, Spain]
  - label: "2024"
    caption: Finland and Sweden are in NATO
    sets:
      EU: [Austria, Belgium, Bulgaria, Croatia, Cyprus, Czechia, Denmark, Estonia, Finland, France,
        Germany, Greece, Hungary, Ireland, Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands,
        Poland, Portugal, Romania, Slovakia, Slovenia, Spain, Sweden]
      NATO: [Albania, Belgium, Bulgaria, Canada, Croatia, Czechia, Denmark, Estonia, Finland,
        France, Germany, Greece, Hungary, Iceland, Italy, Latvia, Lithuania, Luxembourg, Montenegro,
        N. Macedonia, Netherlands, Norway, Poland, Portugal, Romania, Slovakia, Slovenia, Spain,
        Sweden, Türkiye, UK, USA]
      Schengen: [Austria, Belgium, Bulgaria, Croatia, Czechia, Denmark, Estonia, Finland, France,
        Germany, Greece, Hungary, Iceland, Italy, Latvia, Liechtenstein, Lithuania, Luxembourg,
        Malta, Netherlands, Norway, Poland, Portugal, Romania, Slovakia, Slovenia, Spain, Sweden,
        Switzerland]
      Euro: [Austria, Belgium, Croatia, Cyprus, Estonia, Finland, France, Germany, Greece, Ireland,
        Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands, Portugal, Slovakia, Slovenia,
        Spain]
  - label: "2026"
    caption: Bulgaria adopts the euro
    sets:
      EU: [Austria, Belgium, Bulgaria, Croatia, Cyprus, Czechia, Denmark, Estonia, Finland, France,
        Germany, Greece, Hungary, Ireland, Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands,
        Poland, Portugal, Romania, Slovakia, Slovenia, Spain, Sweden]
      NATO: [Albania, Belgium, Bulgaria, Canada, Croatia, Czechia, Denmark, Estonia, Finland,
        France, Germany, Greece, Hungary, Iceland, Italy, Latvia, Lithuania, Luxembourg, Montenegro,
        N. Macedonia, Netherlands, Norway, Poland, Portugal, Romania, Slovakia, Slovenia, Spain,
        Sweden, Türkiye, UK, USA]
      Schengen: [Austria, Belgium, Bulgaria, Croatia, Czechia, Denmark, Estonia, Finland, France,
        Germany, Greece, Hungary, Iceland, Italy, Latvia, Liechtenstein, Lithuania, Luxembourg,
        Malta, Netherlands, Norway, Poland, Portugal, Romania, Slovakia, Slovenia, Spain, Sweden,
        Switzerland]
      Euro: [Austria, Belgium, Bulgaria, Croatia, Cyprus, Estonia, Finland, France, Germany, Greece,
        Ireland, Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands, Portugal, Slovakia,
        Slovenia, Spain]
