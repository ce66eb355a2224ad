"""A PowerPoint deck: a slide for each step, which opens with the transition that leads to it.

The step is drawn in native shapes, which lie over the clip and appear as it ends. So in the editor,
on paper and where nothing is animated, each slide shows its own step.
"""

import io
import tempfile
from itertools import chain, count
from pathlib import Path
from typing import Any

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from eulermotion.io.write.job import RenderJob
from eulermotion.io.write.video import mp4
from eulermotion.labels.shaping import printable
from eulermotion.render.backends.drawing_ml import Shapes
from eulermotion.render.backends.raster import png
from eulermotion.render.simplifying import curved

_LONGER_SIDE = 12_192_000  # 13⅓ inches, PowerPoint's widescreen slide, in its units
_SHORTEST_SIDE = 914_400  # that PowerPoint opens
_TITLE_ONLY = 5  # among the default template's layouts
_LONGEST_PROPERTY = 255
_DIAGRAM_ID = 100  # its shapes are numbered from here

# Starts the clip as the slide appears, and shows the diagram when that ends.
_AUTOPLAY = """
<p:timing {namespaces}><p:tnLst><p:par>
 <p:cTn id="1" dur="indefinite" restart="never" nodeType="tmRoot"><p:childTnLst>
  <p:seq concurrent="1" nextAc="seek">
   <p:cTn id="2" dur="indefinite" nodeType="mainSeq"><p:childTnLst><p:par>
    <p:cTn id="3" fill="hold">
     <p:stCondLst>
      <p:cond delay="indefinite"/><p:cond evt="onBegin" delay="0"><p:tn val="2"/></p:cond>
     </p:stCondLst>
     <p:childTnLst><p:par><p:cTn id="4" fill="hold">{at_once}<p:childTnLst><p:par>
      <p:cTn id="5" presetID="1" presetClass="mediacall" presetSubtype="0" fill="hold"
             nodeType="afterEffect">{at_once}<p:childTnLst>
       <p:cmd type="call" cmd="playFrom(0.0)">
        <p:cBhvr><p:cTn id="6" dur="{milliseconds}" fill="hold"/>{clip}</p:cBhvr>
       </p:cmd>
      </p:childTnLst></p:cTn>
     </p:par></p:childTnLst></p:cTn></p:par>
     <p:par><p:cTn id="8" fill="hold">
      <p:stCondLst><p:cond delay="{milliseconds}"/></p:stCondLst><p:childTnLst><p:par>
      <p:cTn id="9" presetID="1" presetClass="entr" presetSubtype="0" fill="hold"
             nodeType="afterEffect">{at_once}<p:childTnLst><p:set>
       <p:cBhvr><p:cTn id="10" dur="1" fill="hold">{at_once}</p:cTn>{diagram}
        <p:attrNameLst><p:attrName>style.visibility</p:attrName></p:attrNameLst>
       </p:cBhvr><p:to><p:strVal val="visible"/></p:to>
      </p:set></p:childTnLst></p:cTn>
     </p:par></p:childTnLst></p:cTn></p:par></p:childTnLst>
    </p:cTn>
   </p:par></p:childTnLst></p:cTn>
   <p:prevCondLst><p:cond evt="onPrev" delay="0">{slide}</p:cond></p:prevCondLst>
   <p:nextCondLst><p:cond evt="onNext" delay="0">{slide}</p:cond></p:nextCondLst>
  </p:seq>
  <p:video><p:cMediaNode>
   <p:cTn id="7" fill="hold" display="0">
    <p:stCondLst><p:cond delay="indefinite"/></p:stCondLst>
   </p:cTn>{clip}
  </p:cMediaNode></p:video>
 </p:childTnLst></p:cTn>
</p:par></p:tnLst></p:timing>
"""


def write(job: RenderJob, path: Path) -> None:
    deck: Any = Presentation()
    scale = _scale(job)
    size = round(job.appearance.width * scale), round(job.appearance.height * scale)
    _resize(deck, *(max(side, _SHORTEST_SIDE) for side in size))
    about = deck.core_properties
    about.title = printable(job.key_frames.title)[:_LONGEST_PROPERTY]
    about.last_modified_by = about.comments = ""  # the template's own
    with job.by_step(_media) as media:
        for step, (shapes, poster, clip) in enumerate(media):
            slide = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY])
            _add_words(slide, job, step, size)
            diagram = parse_xml(shapes)
            if clip:
                seconds = (job.timing.tweens_after(step - 1) + 2) / job.timing.fps
                _add_clip(slide, seconds, clip, poster, size, diagram.shape_id)
            slide.shapes.element.append(diagram)
    _list_notes_master(deck)
    deck.save(str(path))


def _scale(job: RenderJob) -> float:
    return _LONGER_SIDE / max(job.appearance.width, job.appearance.height)


def _resize(deck: Any, width: int, height: int) -> None:
    """The template is 4:3, and so are its master, its layouts and the slide on a page of notes."""
    across, down = width / deck.slide_width, height / deck.slide_height
    deck.slide_width, deck.slide_height = width, height
    deck.element.sldSz.attrib.pop("type", None)
    for page in (deck.slide_master, *deck.slide_layouts):
        for box in page.element.xpath(".//p:sp/p:spPr/a:xfrm"):
            box.x, box.cx = round(box.x * across), round(box.cx * across)
            box.y, box.cy = round(box.y * down), round(box.cy * down)
    (box,) = deck.notes_master.element.xpath(".//p:sp[.//p:ph/@type='sldImg']/p:spPr/a:xfrm")
    fit = min(box.cx / width, box.cy / height)
    box.x += round(box.cx - fit * width) // 2
    box.cx, box.cy = round(fit * width), round(fit * height)


def _list_notes_master(deck: Any) -> None:
    """python-pptx leaves this out, and Keynote is reported to refuse notes without it."""
    link = deck.part.relate_to(deck.part.notes_master_part, RELATIONSHIP_TYPE.NOTES_MASTER)
    entry = f'<p:notesMasterId r:id="{link}"/>'
    xml = f"<p:notesMasterIdLst {nsdecls('p', 'r')}>{entry}</p:notesMasterIdLst>"
    deck.element.sldMasterIdLst.addnext(parse_xml(xml))


def _media(job: RenderJob, step: int) -> tuple[str, bytes, bytes]:
    """The step as shapes and, if there is a way to it, that as a first picture and an MP4."""
    key = job.key_scene(step)
    shapes = Shapes(curved(key), _scale(job), count(_DIAGRAM_ID)).whole(nsdecls("a", "p"))
    if step == 0 or not job.timing.tweens_after(step - 1):
        return shapes, b"", b""
    scenes = chain(job.scenes(range(step - 1, step)), [key])
    stream = mp4.encode(job, ((scene, 1) for scene in scenes))
    with tempfile.TemporaryDirectory() as folder:
        clip = Path(folder, "clip.mp4")
        mp4.join([stream], job.timing.fps, clip)
        return shapes, png(job.key_scene(step - 1)), clip.read_bytes()


def _add_words(slide: Any, job: RenderJob, step: int, size: tuple[int, int]) -> None:
    # The diagram covers the title, which names the slide in the outline and to screen readers.
    title = slide.shapes.title
    title.text = printable(job.key_frames.frames[step].label) or f"Step {step + 1}"
    title.left, title.top, title.width, title.height = 0, 0, *size
    slides = job.key_frames.slides
    notes = filter(
        None, [slides[step].cue.speaker if slides else "", job.builder.description(step)]
    )
    slide.notes_slide.notes_text_frame.text = "\n".join(map(printable, notes))
    slide.background.fill.solid()
    slide.background.fill.fore_color.rgb = RGBColor.from_string(job.key_scene(step).background[1:])


def _add_clip(
    slide: Any, seconds: float, clip: bytes, poster: bytes, size: tuple[int, int], diagram: int
) -> None:
    shape = slide.shapes.add_movie(
        io.BytesIO(clip), 0, 0, *size, poster_frame_image=io.BytesIO(poster), mime_type="video/mp4"
    )
    shape.name = "Transition"
    # Otherwise a click on the slide would replay the clip, and not go on to the next.
    for link in shape.element.xpath(".//a:hlinkClick"):
        link.getparent().remove(link)
    autoplay = _AUTOPLAY.format(
        namespaces=nsdecls("p"),
        milliseconds=round(1000 * seconds),
        at_once='<p:stCondLst><p:cond delay="0"/></p:stCondLst>',
        clip=f'<p:tgtEl><p:spTgt spid="{shape.shape_id}"/></p:tgtEl>',
        diagram=f'<p:tgtEl><p:spTgt spid="{diagram}"/></p:tgtEl>',
        slide="<p:tgtEl><p:sldTgt/></p:tgtEl>",
    )
    (on_click,) = slide.element.xpath("./p:timing")
    slide.element.replace(on_click, parse_xml(autoplay))
