dialect: literate
title: tides
