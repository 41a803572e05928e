//! Kinds of file that users try and that are not read.

use std::path::Path;

use super::text::extension;

/// What to save a file as, with the extensions that get this advice.
const CONVERSIONS: [(&str, &str); 4] = [
    ("DXF or SVG", "dwg pdf ai eps cdr svgz"),
    (
        "STL, 3MF, OBJ or PLY",
        "step stp stpz iges igs brep x_t x_b sat sab jt sldprt sldasm ipt iam f3d f3z prt par catpart catproduct fcstd \
         scad 3dm skp blend max c4d ztl off amf glb gltf fbx dae 3ds wrl vrml x3d usd usda usdc usdz vtk vtp vtu msh \
         stlb stla",
    ),
    ("CSV", "xlsx xls ods"),
    ("TOML or JSON", "yaml yml"),
];

/// Why the file is refused and what to do, if it is of such a kind.
pub(super) fn advice(path: &Path) -> Option<String> {
    let extension = extension(path);
    let (formats, _) = CONVERSIONS.iter().find(|(_, known)| known.split(' ').any(|known| known == extension))?;
    Some(format!("this kind of file is not read; save it as {formats}"))
}
