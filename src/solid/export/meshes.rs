//! The mesh formats: STL, OBJ and 3MF.

use std::io::{self, Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::geometry::Vector3;
use crate::solid::Mesh;

pub(super) fn stl(mesh: &Mesh) -> Vec<u8> {
    let mut bytes = format!("{:80}", "Trivue, millimetres").into_bytes();
    bytes.extend((mesh.triangles.len() as u32).to_le_bytes());
    for [a, b, c] in mesh.corners() {
        let normal = (b - a).cross(&(c - a)).try_normalize(0.0).unwrap_or_else(Vector3::zeros);
        for vector in [normal, a.coords, b.coords, c.coords] {
            bytes.extend(vector.iter().flat_map(|&x| (x as f32).to_le_bytes()));
        }
        bytes.extend([0, 0]);
    }
    bytes
}

pub(super) fn obj(mesh: &Mesh) -> io::Result<Vec<u8>> {
    let (positions, triangles) = mesh.welded();
    let mut text = b"# Trivue, millimetres, z up\n".to_vec();
    for point in positions {
        writeln!(text, "v {:.6} {:.6} {:.6}", point.x, point.y, point.z)?;
    }
    for normal in &mesh.normals {
        writeln!(text, "vn {:.5} {:.5} {:.5}", normal.x, normal.y, normal.z)?;
    }
    for (corners, normals) in triangles.iter().zip(&mesh.triangles) {
        let [a, b, c] = [0, 1, 2].map(|k| format!("{}//{}", corners[k] + 1, normals[k] + 1));
        writeln!(text, "f {a} {b} {c}")?;
    }
    Ok(text)
}

const XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;

const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;

const MODEL: &str = r#"<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">"#;

pub(super) fn three_mf(mesh: &Mesh) -> io::Result<Vec<u8>> {
    let (positions, triangles) = mesh.welded();
    let mut model =
        format!("{MODEL}\n<resources><object id=\"1\" type=\"model\"><mesh>\n<vertices>\n")
            .into_bytes();
    for point in positions {
        writeln!(model, r#"<vertex x="{:.6}" y="{:.6}" z="{:.6}"/>"#, point.x, point.y, point.z)?;
    }
    writeln!(model, "</vertices>\n<triangles>")?;
    for [a, b, c] in triangles {
        writeln!(model, r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#)?;
    }
    writeln!(
        model,
        "</triangles>\n</mesh></object></resources>\n<build><item objectid=\"1\"/></build>\n</model>"
    )?;

    let parts = [
        ("[Content_Types].xml", CONTENT_TYPES.as_bytes()),
        ("_rels/.rels", RELATIONSHIPS.as_bytes()),
        ("3D/3dmodel.model", &model),
    ];
    // A fixed date, so that the same solid gives the same bytes.
    let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::default());
    let mut package = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        package.start_file(name, options)?;
        writeln!(package, "{XML}")?;
        package.write_all(content)?;
    }
    Ok(package.finish()?.into_inner())
}
