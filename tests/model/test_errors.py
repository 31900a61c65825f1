from venturi_gui.model.errors import listed_with_and


def test_a_list_reads_as_part_of_a_sentence():
    lists = [listed_with_and([*names], 3) for names in ("", "A", "AB", "ABC", "ABCDE")]
    assert lists == ["", "A", "A and B", "A, B and C", "A, B, C and 2 more"]
