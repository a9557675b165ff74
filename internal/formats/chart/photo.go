package chart

import (
	"context"
	"encoding/binary"
	"image"
	"image/jpeg"
	"io"
	"slices"

	"golang.org/x/image/tiff"
)

// WriteJPEG writes the page as JPEG, at a quality from 1 to 100, and records its resolution in the file.
func (p *Page) WriteJPEG(ctx context.Context, w io.Writer, s Sheet, quality int) error {
	picture, dpi, err := p.opaque(ctx, s)
	if err != nil {
		return err
	}
	out := cancellable{ctx: ctx}
	if err := jpeg.Encode(&out, picture, &jpeg.Options{Quality: quality}); err != nil {
		return err
	}
	// The JFIF segment follows the two bytes of the signature, and gives the dots to the inch.
	segment := []byte("\xff\xe0\x00\x10JFIF\x00\x01\x02\x01")
	segment = binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16(segment, uint16(dpi)), uint16(dpi))
	_, err = w.Write(slices.Insert(out.buffer.Bytes(), 2, append(segment, 0, 0)...))
	return err
}

// WriteTIFF writes the page as TIFF, deflated if compressed, and records its resolution in the file.
func (p *Page) WriteTIFF(ctx context.Context, w io.Writer, s Sheet, compressed bool) error {
	picture, dpi, err := p.opaque(ctx, s)
	if err != nil {
		return err
	}
	options := &tiff.Options{}
	out := cancellable{ctx: ctx}
	if compressed {
		options.Compression = tiff.Deflate
	}
	if err := tiff.Encode(&out, picture, options); err != nil {
		return err
	}
	setTIFFResolution(out.buffer.Bytes(), uint32(dpi))
	_, err = w.Write(out.buffer.Bytes())
	return err
}

// setTIFFResolution overwrites the 72 dots to the inch that the encoder always writes.
func setTIFFResolution(file []byte, dpi uint32) {
	const entrySize, xResolution, yResolution = 12, 282, 283
	order := binary.LittleEndian
	directory := file[order.Uint32(file[4:]):]
	for entry := range slices.Chunk(directory[2:][:entrySize*int(order.Uint16(directory))], entrySize) {
		if tag := order.Uint16(entry); tag == xResolution || tag == yResolution {
			order.PutUint32(file[order.Uint32(entry[8:]):], dpi) // the numerator of a fraction over 1
		}
	}
}

// opaque is pixels on white, if the sheet's background is not solid.
func (p *Page) opaque(ctx context.Context, s Sheet) (*image.RGBA, float64, error) {
	if s.Background.A < 255 {
		s.Background = White
	}
	return p.pixels(ctx, s)
}
