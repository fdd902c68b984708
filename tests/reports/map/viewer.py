"""Reading what an open map shows."""

_TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
_BOXES = """(elements) => elements.map((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    return [element.textContent, [left, top, right, bottom]];
})"""
_COVERS = """(paths, [x, y]) => paths.some((path) => {
    const solid = path.cloneNode();
    solid.style.strokeDasharray = "none";
    path.after(solid);
    const point = new DOMPoint(x, y).matrixTransform(path.getScreenCTM().inverse());
    const covers = solid.isPointInStroke(point);
    solid.remove();
    return covers;
})"""


class Viewer:
    """Points are complex numbers, in the pixels of the window."""

    def __init__(self, page):
        self.page = page

    def all(self, selector):
        self.page.evaluate(_TWO_FRAMES)
        return self.page.locator(selector)

    def texts(self, selector):
        return self.all(selector).all_text_contents()

    def boxes(self, selector):
        return self.all(selector).evaluate_all(_BOXES)

    def ends(self):
        """Where the source and the target are, if they are in view."""
        boxes = [box for _, box in reversed(self.boxes("#scene .is-end"))]
        return [complex(left + right, top + bottom) / 2 for left, top, right, bottom in boxes]

    def covers(self, layer, point):
        return self.all(f"#scene .{layer}").evaluate_all(_COVERS, [point.real, point.imag])

    def style(self, selector, name):
        return self.all(selector).first.evaluate("(x, name) => getComputedStyle(x)[name]", name)
