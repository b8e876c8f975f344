"""A report's text, as its reader sees it with the code folded."""

from bs4 import BeautifulSoup


def page_text(run):
    page = BeautifulSoup(run.html, "html.parser")
    for hidden in page(["script", "style", "pre"]):
        hidden.decompose()
    return " ".join(page.get_text().split())
