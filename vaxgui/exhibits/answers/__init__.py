"""The three answers as headlines, sentences and charts, for every place that shows them."""
