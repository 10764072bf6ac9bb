"""CROCO, where it differs from ROMS."""

from oceans import computed


def test_model_croco(shared):
    found = computed(shared / "public_files" / "croco", model="croco")[0]
    assert "CROCO" in found.title
