pub fn open(_: super::args::Workbench) -> anyhow::Result<u8> {
    Ok(0)
}
