<h2>Collectors</h2>
