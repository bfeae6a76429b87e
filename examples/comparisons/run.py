"""Repeat all the experiments of some papers, or write the manual's pages from the stored runs."""

from runner import pages
from runner.command import parsed, parser, perform

if __name__ == "__main__":
    papers, made = {paper.name: paper for paper in pages.PAPERS}, parser(__doc__)
    made.add_argument("what", nargs="+", choices=[*papers, "pages"])
    options = parsed(made)
    for script in (
        s for name in options.what if name in papers for s in pages.scripts_of(papers[name])
    ):
        perform(pages.experiment_of(script), script, options)
    if "pages" in options.what:
        for path, text in pages.pages().items():
            path.write_text(text, "utf-8")
        for script in (script for paper in papers.values() for script in pages.scripts_of(paper)):
            pages.draw(script)
