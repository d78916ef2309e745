from tests.support.pages import control, paste


def previewed(visit, text):
    return paste(visit("pages/Data.py", data="import"), text)


def shown(app):
    return " ".join(one.proto.body for one in app.get("html"))


def test_a_time_in_several_columns_is_what_its_control_shows(visit):
    app = previewed(visit, "u,v,sign,year,month\na,b,1,2021,11\nb,c,-1,2022,1\n")
    assert control(app.selectbox, "Time column").value == "year+month"
    assert control(app.text_input, "Order of periods") is None
    titles = app.dataframe[0].proto.columns
    assert [f"{part} \\u2192 time" in titles for part in ("year", "month")] == [True, True]


def test_the_order_of_periods_can_be_typed_and_cleared(visit):
    app = previewed(visit, "u,v,sign,wave\na,b,1,post\nb,c,-1,pre\n")
    assert "ordered by their meaning" in shown(app)
    assert not control(app.text_input, "Order of periods").set_value("post, pre").run().exception
    assert "ordered by their meaning" not in shown(app)
    control(app.text_input, "Order of periods").set_value("").run()
    assert "ordered by their meaning" in shown(app)


def test_the_century_the_zone_and_odd_labels_have_controls_where_they_were_guessed(visit):
    rows = "a,b,1,3/14/58 10:00 EST\nA,NA,-1,3/14/85 10:00 EST\n"
    app = previewed(visit, "u,v,sign,date\n" + rows)
    control(app.number_input, "Century").set_value(2000).run()
    control(app.selectbox, "Time zone").set_value("local").run()
    control(app.text_input, "Missing label").set_value("NA").run()
    assert not control(app.selectbox, "Merge labels").set_value("yes").run().exception
    assert "14 March 2058 10:00" in shown(app)
