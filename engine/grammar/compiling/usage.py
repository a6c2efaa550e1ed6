"""How each operation is written, and the rest of CityEngine's, so that they can be named."""

DIVISIONS = {
    "split": "split(x | y | z) { size : operations | ... }",
    "comp": "comp(f | e | fe | v) { selector : operations | ... }",
    "setback": "setback(distance) { selector : operations | remainder : operations }",
    "shapeL": "shapeL(front, left) { shape : operations | remainder : operations }",
    "shapeU": "shapeU(front, right, left) { shape : operations | remainder : operations }",
    "shapeO": "shapeO(front, right, back, left) { shape : operations | remainder : operations }",
}
SOLIDS = {
    "extrude": "extrude([world.up,] distance)",
    "taper": "taper(height)",
    "envelope": "envelope(normal | world.up, height, frontBase, frontAngle [, backBase, backAngle"
    " [, rightBase, rightAngle [, leftBase, leftAngle]]])",
    "offset": "offset(distance [, all | inside | border])",
    "roofGable": "roofGable([byHeight,] angle [, overhangX [, overhangY [, even [, index]]]])",
    "roofHip": "roofHip([byHeight,] angle [, overhang [, even]])",
    "roofShed": "roofShed([byHeight,] angle [, index])",
    "roofPyramid": "roofPyramid([byHeight,] angle)",
    "i": 'i("model" [, yUp | zUp [, keepSizeAlignPosition | keepSizeAndPosition]])',
    "primitiveQuad": "primitiveQuad([width, length])",
    "primitiveDisk": "primitiveDisk([sides [, radius]])",
    "primitiveCube": "primitiveCube([width, height, depth])",
    "primitiveCylinder": "primitiveCylinder([sides [, radius, height]])",
    "primitiveCone": "primitiveCone([sides [, radius, height]])",
    "primitiveSphere": "primitiveSphere([sides [, divisions [, radius]]])",
    "reverseNormals": "reverseNormals",
    "convexify": "convexify",
    "trim": "trim",
}
MOVES = {
    "t": "t(x, y, z)",
    "s": "s(x, y, z)",
    "r": "r([scopeCenter,] x, y, z)",
    "translate": "translate(abs | rel, scope | pivot | object | world, x, y, z)",
    "rotate": "rotate(abs | rel, scope | pivot | object | world, x, y, z)",
    "center": "center(x | y | z | xy | xz | yz | xyz)",
    "mirror": "mirror(xFlip, yFlip, zFlip)",
    "rotateScope": "rotateScope(x, y, z)",
    "alignScopeToAxes": "alignScopeToAxes([x | y | z])",
    "alignScopeToGeometry": "alignScopeToGeometry(yUp | zUp,"
    " [index | largest | world.lowest | any,] index | longest | world.lowest | auto)",
}
LOOKS = {
    "color": 'color("#rrggbb") or color(red, green, blue)',
    "texture": 'texture("material" | "image")',
    "resetMaterial": "resetMaterial",
    "tileUV": "tileUV(set, width, height)",
    "setupProjection": "setupProjection(set, scope.xy | world.xz | ..., width, height"
    " [, uOffset, vOffset [, uwFactor]])",
    "projectUV": "projectUV(set)",
    "translateUV": "translateUV(set, u, v)",
    "scaleUV": "scaleUV(set, u, v)",
    "rotateUV": "rotateUV(set, angle)",
    "set": "set(attribute, value)",
    "report": "report(key, value)",
    "print": "print(value)",
}
USAGE = DIVISIONS | SOLIDS | MOVES | LOOKS

# These tidy a mesh or tag it, so a building is still the same without them.
IGNORED_OPERATIONS = (
    *("cleanupGeometry", "copyUV", "deleteTags", "deleteUV", "label", "reduceGeometry"),
    *("setNormals", "softenNormals", "tag"),
)
UNSUPPORTED_OPERATIONS = (
    *("alignScopeToGeometryBBox", "deleteHoles", "footprint", "inline", "innerRect"),
    *("innerRectangle", "insertAlongUV", "mirrorScope", "modify", "normalizeUV", "rectify"),
    *("resetGeometry", "roofRidge", "scatter", "setMaterial", "setPivot", "setbackPerEdge"),
    *("setbackToArea", "splitAndSetbackPerimeter", "splitArea"),
)
UNSUPPORTED_FUNCTIONS = (
    *("assetApproxRatio", "assetApproxSize", "assetBestRatio", "assetBestSize", "assetFitSize"),
    *("assetInfo", "colorRamp", "contextCompare", "contextCount", "convert", "fileSearch"),
    *("geometry.du", "geometry.dv", "geometry.isInstanced", "geometry.isPlanar", "getGeoCoord"),
    *("imageApproxRatio", "imageBestRatio", "imageInfo", "inside", "isinf", "isnan"),
    *("minimumDistance", "overlaps", "readTextFile", "splitString", "touches"),
    *("initialShape.name", "initialShape.startRule", "size", "sum", "uid"),
    *(f"initialShape.origin.{kind}{axis}" for kind in "po" for axis in "xyz"),
)
