"""How each operation is written, and the rest of CityEngine's, so that they can be named."""

DIVISIONS = {
    "split": "split(x | y | z [, noAdjust]) { size : operations | ... }"
    " or split(u | v, uvSpace | unitSpace, set) { ... }",
    "splitArea": "splitArea(x | y | z) { area : operations | ... }",
    "comp": "comp(f | e | fe | v) { selector : operations | ... }",
    "setback": "setback(distance) { selector : operations | remainder : operations }",
    "setbackPerEdge": "setbackPerEdge(distance) { selector : operations | remainder : operations }",
    "innerRectangle": "innerRectangle(scope | edge)"
    " { shape : operations | remainder : operations }",
    "scatter": "scatter(surface | volume | scope, count, uniform | gaussian"
    " [, center | front | ... [, deviation]]) { operations }",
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
    "roofRidge": "roofRidge([byHeight,] angle)",
    "i": 'i("model" [, yUp | zUp [, keepSizeAlignPosition | keepSizeAndPosition]])',
    "primitiveQuad": "primitiveQuad([width, length])",
    "primitiveDisk": "primitiveDisk([sides [, radius]])",
    "primitiveCube": "primitiveCube([width, height, depth])",
    "primitiveCylinder": "primitiveCylinder([sides [, radius, height]])",
    "primitiveCone": "primitiveCone([sides [, radius, height]])",
    "primitiveSphere": "primitiveSphere([sides [, divisions [, radius]]])",
    "reverseNormals": "reverseNormals",
    "convexify": "convexify[(length)]",
    "trim": "trim",
    "deleteHoles": "deleteHoles",
    "innerRect": "innerRect",
    "setNormals": "setNormals(hard | conform | soft | auto)",
    "softenNormals": "softenNormals(angle)",
}
MOVES = {
    "t": "t(x, y, z)",
    "s": "s(x, y, z)",
    "r": "r([scopeCenter,] x, y, z)",
    "translate": "translate(abs | rel, scope | pivot | object | world, x, y, z)",
    "rotate": "rotate(abs | rel, scope | pivot | object | world, x, y, z)",
    "center": "center(x | y | z | xy | xz | yz | xyz)",
    "mirror": "mirror(xFlip, yFlip, zFlip)",
    "mirrorScope": "mirrorScope(xFlip, yFlip, zFlip)",
    "setPivot": "setPivot(xyz | yzx | zxy, corner)",
    "rotateScope": "rotateScope(x, y, z)",
    "alignScopeToAxes": "alignScopeToAxes([x | y | z])",
    "alignScopeToGeometry": "alignScopeToGeometry(yUp | zUp,"
    " [index | largest | world.lowest | any,] index | longest | world.lowest | auto)",
}
LOOKS = {
    "color": 'color("#rrggbb") or color(red, green, blue), then [, opacity]',
    "texture": 'texture("material" | "image")',
    "resetMaterial": "resetMaterial",
    "tileUV": "tileUV(set, width, height)",
    "setupProjection": "setupProjection(set, scope.xy | world.xz | ..., width, height"
    " [, uOffset, vOffset] [, uwFactor])",
    "projectUV": "projectUV(set)",
    "translateUV": "translateUV(set, u, v)",
    "offsetUV": "offsetUV(set, u, v)",
    "scaleUV": "scaleUV(set, u, v)",
    "rotateUV": "rotateUV(set, angle)",
    "normalizeUV": "normalizeUV(set, u | v | uv, collectiveAllFaces | separatePerFace)",
    "text": "text(words)",
    "entrance": "entrance(place)",
    "showGoods": "showGoods(place)",
    "label": "label(text)",
    "set": "set(attribute, value)",
    "report": "report(key, value)",
    "print": "print(value)",
}
USAGE = DIVISIONS | SOLIDS | MOVES | LOOKS

# These tidy a mesh or tag it, so a building is still the same without them.
IGNORED_OPERATIONS = (
    *("cleanupGeometry", "copyUV", "deleteTags", "deleteUV", "rectify", "reduceGeometry"),
    *("setTagsFromEdgeAttrs", "tag"),
)
UNSUPPORTED_OPERATIONS = (
    *("alignScopeToGeometryBBox", "footprint", "inline", "insertAlongUV", "intersect", "modify"),
    *("resetGeometry", "setMaterial", "setbackToArea", "splitAndSetbackPerimeter", "subtract"),
    "union",
)
UNSUPPORTED_FUNCTIONS = (
    *("assetMetadata", "assetNamingInfo", "assetNamingInfos", "contextCompare"),
    *("edgeAttr.getBool", "edgeAttr.getFloat", "edgeAttr.getString", "geometry.groups"),
    *("geometry.hasTags", "geometry.hasUVs", "geometry.materials", "geometry.tags", "getMaterial"),
    *("getTreeKey", "isTagged", "readFloatTable", "readMaterial"),
    *("readStringTable", "readTextFile"),
)
UNSUPPORTED_SELECTORS = ("noStreetWidth", "uv.bottom", "uv.left", "uv.right", "uv.top")
