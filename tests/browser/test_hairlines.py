"""The viewer's own line painter puts ink where the browser's canvas would."""

import numpy as np
import pytest

from pncore.viz.render.assets import module_script

WIDTH, HEIGHT, BLOCK = 240, 160, 20
PAINT_BOTH_WAYS = """([width, height, lines, dash, opacity]) => {
    const { LineBuffer } = hairlines;
    const ctx = new OffscreenCanvas(width, height).getContext("2d");
    const buffer = new LineBuffer(width, height, dash);
    const ours = ctx.createImageData(width, height);
    Object.assign(ctx, {strokeStyle: "#D92B2B", globalAlpha: opacity});
    ctx.setLineDash(dash);
    for (const [x0, y0, x1, y1] of lines) {
        // Each line changes its class once, which must leave no trace.
        for (const step of [[0, 1], [1, 2]]) buffer.line(x0, y0, x1, y1, ...step);
        ctx.stroke(new Path2D(`M${x0} ${y0} L${x1} ${y1}`));
    }
    buffer.composite(ours, "#D92B2B", [0.9, opacity, 0.9]);
    return [ours, ctx.getImageData(0, 0, width, height)].map(({data}) => data.join(" "));
}"""


@pytest.mark.parametrize("dash", [[], [5, 3]], ids=["solid", "dashed"])
def test_lines_in_any_direction_and_beyond_the_border(warm_context, dash):
    lines = np.random.default_rng(0).uniform(-80, WIDTH + 80, (300, 4)).tolist()
    lines += [[5, 5, 5, 5], [30, -50, 30, 400], [-50, 70, 400, 70]]
    with warm_context.new_page() as page:
        script = module_script("viz/render/web/nodes/hairlines.js") + "window.hairlines = entry;"
        page.add_script_tag(content=script, type="module")
        page.wait_for_function("window.hairlines")
        images = page.evaluate(PAINT_BOTH_WAYS, [WIDTH, HEIGHT, lines, dash, 0.2])
    ours, canvas = (np.array(i.split(), dtype=int).reshape(HEIGHT, WIDTH, 4) for i in images)

    def ink_by_block(image):
        return image[..., 3].reshape(-1, BLOCK, WIDTH // BLOCK, BLOCK).mean(axis=(1, 3))

    assert ink_by_block(ours) == pytest.approx(ink_by_block(canvas), rel=0.2)
    assert np.unique(ours[ours[..., 3] > 0][:, :3], axis=0).tolist() == [[0xD9, 0x2B, 0x2B]]
    assert np.corrcoef(ours[..., 3].ravel(), canvas[..., 3].ravel())[0, 1] > (0.5 if dash else 0.95)
