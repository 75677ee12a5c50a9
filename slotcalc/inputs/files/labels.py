"""The words that name a setting or a title, in a line such as `Format,SWR`. Each is a pattern."""

OF_A_FORMAT = r"(?i)\W*(\w+[ -])?(format|type|trace|parameter|meas\w*|mode|display|scale)( ?\d)?\W*"
OF_A_TITLE = (
    r"(?i)[:=]$|"
    r"^(title|test|experiment|project|job|subject|task|lab|description|instrument|equipment)$"
)
OF_A_NUMBER = (
    r"(?i)[:=]$|[(\[](.?[mv]|.?hz|dbm?|ohms?|°c|.?s)[)\]]$|"
    r"(freq\w*|power|start|stop|span|cent[er]+|temp\w*|time|width|length|depth|level|"
    r"firmware|version|revision|points|averag\w+|channel|group|bench|z0)$"
)
