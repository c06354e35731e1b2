from vaxgui.cli import main


def test_results_go_to_standard_output_and_warnings_to_standard_error(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("year;coverage;cases\n2002;101,5;\n2001;88,9;1.234\nTotal;;1.234\n")
    assert main(["read", str(path)]) == 0
    out, err = capsys.readouterr()
    assert out == "year,coverage,incidence\n2001,0.889,1234\n2002,1.015,\n"
    assert "above 100% in 2002" in err
    assert "Total" in err


def test_the_option_that_a_message_names_settles_it(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("year;cases\n2001;1.234\n")
    assert main(["read", str(path)]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert "--decimal comma" in err
    assert main(["read", str(path), "--decimal", "comma"]) == 0
    assert "2001,,1234" in capsys.readouterr().out
