"""Use a page of the dashboard without a browser, as Streamlit's `AppTest` runs it."""

import html
import re


def control(widgets, label):
    return next((widget for widget in widgets if widget.label == label), None)


def press(app, label, place=0):
    buttons = [button for button in app.button if button.label.replace("\\", "") == label]
    buttons[place].click().run()
    return app


def paste(app, text):
    app.text_area[0].set_value(text)
    return press(app, "Preview")


def shown(app):
    """The text of the page's paragraphs and notices."""
    kinds = ("subheader", "markdown", "caption", "html", "info", "warning", "error")
    texts = [one.proto.body for kind in kinds for one in app.main.get(kind)]
    return html.unescape(" ".join(texts)).replace("\\", "")


def figures(app):
    """The values in the strip of figures."""
    return re.findall(r"<b>(.*?)</b>", shown(app).partition('class="figures')[2])
