- id: aizkorri
  title: Aizkorri in autumn
  alt: A green meadow and orange larches below a grey ridge
  image: ../assets/photos/aizkorri.jpg
  author: Aitzol Berasategi
  licence: CC BY 4.0

- id: brushes
  title: Brushes
  alt: Paintbrushes stained blue, pink and yellow
  image: ../assets/photos/brushes.jpg
  author: Trevor “Freespace”
  licence: CC BY 4.0

- id: dandelions
  title: Dandelions
  alt: Dandelion clocks in a meadow, lit from behind
  image: ../assets/photos/dandelions.jpg
  author: Clemens Engelhardt
  licence: CC0 1.0

- id: dogs
  title: Two friends
  alt: Two spaniels looking out of a doorway
  image: ../assets/photos/dogs.jpg
  author: Aitzol Berasategi
  licence: CC BY 4.0

- id: fig
  title: Half a fig
  alt: Half a fig in a red bowl on concrete
  image: ../assets/photos/fig.jpg
  author: Trevor “Freespace”
  licence: CC BY 4.0

- id: peaks
  title: Picos de Europa
  alt: A path that climbs towards rocky peaks and snow
  image: ../assets/photos/peaks.jpg
  author: Aitzol Berasategi
  licence: CC BY 4.0

- id: sunset
  title: Sunset
  alt: The sun setting over ranges of dark hills
  image: ../assets/photos/sunset.jpg
  author: Aitzol Berasategi
  licence: CC BY 4.0

- id: wine
  title: Wine and a drum
  alt: A bottle of wine on a low table, behind a drum on a beanbag
  image: ../assets/photos/wine.jpg
  author: Jakub Mede
  licence: CC BY 4.0
