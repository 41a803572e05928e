//! A 3D packing as files that slicers and viewers open.

mod contents;
mod gltf;
mod stl;
mod three_mf;

pub use gltf::scene_glb;
pub use stl::scene_stl;
pub use three_mf::scene_3mf;
