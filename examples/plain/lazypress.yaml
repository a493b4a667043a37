title: My site
description: What it is about, in a line.
# Feeds need the address at which a built site will be hosted.
# baseUrl: https://example.org
