"""The words that name a setting or a title, in a line such as `Format,SWR`. Each is a pattern."""

OF_A_FORMAT = r"(?i)\W*(\w+[ -])?(format|type|trace|parameter|meas\w*|mode|display|scale)( ?\d)?\W*"
OF_A_TITLE = r"(?i)[:=]$|^(title|report|course|experiment|project|job|subject|task|lab)$"
# These may also head a column of names.
OF_A_TITLE_OR_NAMES = r"(?i)test|description|instrument|equipment|aim|objective|purpose|topic"
OF_A_NUMBER = (
    r"(?i)[:=]$|[(\[](.?[mv]|.?hz|dbm?|ohms?|°c|.?s)[)\]]$|"
    r"(freq\w*|power|start|stop|span|cent[er]+|\btemp\w*|time|width|length|depth|level|"
    r"firmware|version|revision|points|averag\w+|channel|group|bench|z0|humidity|limit|spec)$"
)
