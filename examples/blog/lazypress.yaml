title: Slow Press
description: A small blog that shows what a folder of Markdown becomes.
language: en
